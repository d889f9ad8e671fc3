#include <set>

#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

using Kind = Station::Kind;

const std::string bank_of_one_set =
    "format = 1\nchip = 'ssd1680'\nvgh = 20\nvsh1 = 15\nvsh2 = 5\nvsl = -15\nvcom = -1.5\nend_option = 0x22\n"
    "[[set]]\nfile = 'set.txt'\nabove_c = -128\nup_to_c = 127\n";

Words steps_of(const Ran& ran, const std::string& key) {
    return column(ran.result().at("units").at(0).at("steps"), key);
}

}  // namespace

TEST_CASE("a mistake in the last step is found before the adapter or the ledger is touched") {
    const auto [last, message] = each_row<std::string, std::string>({
        {"do = 'draw'\nfile = 'missing.png'", "missing.png"},
        {"do = 'draw'\npatern = 'card'", "'pattern'"},
        {"do = 'vcom-sence'", "vcom-sense"},
        {"do = 'vcom-sense'\nseconds = 17", "job.toml:9"},
        {"do = 'run'", "job.toml:8"},
        {"seconds = 1", "'do'"},
        {"do = 'program-ws-otp'", "'file'"},
        {"do = 'program-user-id'\ntext = 'LOT-7{serial:06}'", "11 bytes"},
        {"do = 'program-user-id'\nhex = 0x1234", "in quotes"},
        {"do = 'program-user-id'\ntext = 'A'\nhex = '01'", "cannot go together"},
        {"do = 'program-user-id'\ntext = '{label}'", "--scan"},
        {"do = 'program-vcom-otp'\ndry_run = true", "dry runs"},
    });
    CAPTURE(last);
    Station station(Kind::usb);
    station.set_job("[[step]]\ndo = 'program-init-otp'\nhex = '01020304'\n[[step]]\n" + last);
    const Ran ran = station.run_job();
    CHECK(ran.exit_code == 2);
    CHECK_THAT(ran.err, contains(message));
    CHECK(station.bench.results().counters.transfers() == 0);
    CHECK_FALSE(std::filesystem::exists(station.home / "epdflash"));
}

TEST_CASE("options that cannot work are refused before the adapter is touched") {
    const Words options =
        each_of({Words{"--junit", "no/such/folder.xml"}, Words{"--junit", "l.db", "--ledger", "l.db"},
                 Words{"--panel", "ssd1619a"}, Words{"--unit", "A", "--scan"}, Words{"--units", "0"},
                 Words{"--units", "2", "--resume"}, Words{"--unit", ""}, Words{"--lease", "0"}});
    CAPTURE(options);
    Station station(Kind::usb);
    CHECK(station.run_job(options).exit_code == 2);
    CHECK(station.bench.results().counters.transfers() == 0);
}

TEST_CASE("a job burns nothing unconfirmed or in a dry run") {
    Station station(Kind::usb);
    CHECK(cause_of(station.command({"run", "job.toml", "--json"})) == "not-confirmed");
    const Ran dry = station.command({"run", "job.toml", "--dry-run"});
    CHECK(dry.exit_code == 0);
    CHECK_THAT(dry.out, contains("(\"L7000001\")"));
    CHECK(station.bench.results().count("VPP on") == 0);
    CHECK(station.records().empty());
    CHECK(of_units(station.run_job(), "serial") == Words{"1"});
}

TEST_CASE("a dry run cannot be taken for production", "[gang]") {
    Station station(Kind::simulated, 2);
    station.insert("OTHER", 1);
    const Ran ran = station.command({"run", "job.toml", "--dry-run", "--junit", "units.xml"});
    CHECK(ran.exit_code == 5);
    CHECK_THAT(ran.out, contains("socket A  PASS (simulated) (dry run)") &&
                            contains("\ndry run of 2 units, 1 ready\n") &&
                            contains("\nREFUSED (simulated) (dry run)\n") && !contains("yield"));
    CHECK_THAT(slurp(station.home / "units.xml"),
               contains(R"(tests="2" failures="0" errors="0" skipped="2")") &&
                   contains(R"(<skipped message="dry run")") &&
                   contains(R"(<skipped message="dry run: the OTP already holds)") && !contains("<failure"));
    CHECK_THAT(station.run_on_terminal("--dry-run", "1").out,
               contains("A   dry run OK ") && !contains("    PASS    "));
}

TEST_CASE("the adapter is opened and the module powered once for a whole job") {
    Station station(Kind::usb);
    station.set_job(vci_step);
    REQUIRE(station.run_job().exit_code == 0);
    const auto opening = station.bench.results().counters.control;
    station.set_job(vci_step + waveform_step() + vcom_step + id_step);
    REQUIRE(station.run_job().exit_code == 0);
    CHECK(opening > 0);
    CHECK(station.bench.results().counters.control == opening);
    CHECK(station.bench.results().count("VCI on") == 1);
}

TEST_CASE("a conflict in the last step burns nothing") {
    Station station(Kind::usb);
    station.set_job(waveform_step() + vcom_step + id_step);
    station.insert("OTHER");
    const Ran ran = station.run_job();
    CHECK(ran.exit_code == 5);
    CHECK(cause_of(ran) == "otp-conflict");
    CHECK(steps_of(ran, "command") == Words{"program-user-id"});
    CHECK(station.bench.results().count("VPP on") == 0);
}

TEST_CASE("a unit stops at its first failing step") {
    Station station(Kind::usb);
    station.set_job(vci_step + "[[step]]\ndo = 'detect-hv'\n" + id_step);
    station.set_faults({"hv-not-ready"});
    const Ran ran = station.run_job();
    CHECK(ran.exit_code == 1);
    CHECK(steps_of(ran, "outcome") == Words{"pass", "fail"});
    CHECK(station.bench.results().count("VPP on") == 0);
}

TEST_CASE("sensing takes its LUT from the bank that the job has yet to burn") {
    Station station(Kind::usb);
    station.set_job(vcom_step);
    CHECK(cause_of(station.run_job()) == "no-waveform");

    station.set_job("[[step]]\ndo = 'vcom-sense'\nseconds = 1\nmax = -2.0\n" + waveform_step());
    CHECK(cause_of(station.run_job()) == "vcom-out-of-limits");
    CHECK(station.bench.results().count("VPP on") == 0);

    station.set_job(vcom_step + waveform_step());
    CHECK(station.run_job().exit_code == 0);
    CHECK(to_hex(slurp_bytes(station.module() / "vcom.bin")) == "4800");
    CHECK(station.bench.results().violations == Words{});
}

TEST_CASE("the checksum covers every file of a job and not its folder") {
    Station station(Kind::simulated);
    const std::map<std::string, std::string> files{
        {"job.toml",
         "format = 1\npanel = 'panel.toml'\n[[step]]\ndo = 'program-ws-otp'\nfile = 'bank.toml'\n"
         "[[step]]\ndo = 'program-user-id'\ntext_list = 'ids.txt'\n"},
        {"panel.toml", slurp(source_dir() / "profiles/ssd1680.toml")},
        {"bank.toml", bank_of_one_set},
        {"set.txt", slurp(example_set("ssd1680"))},
        {"ids.txt", "A1\nA2\n"}};
    const auto run_copy = [&](const std::string& changed, const std::string& expected) {
        TempDir folder;
        for (const auto& [name, text] : files) {
            folder.write(name, name == changed ? text + "\n" : text);
        }
        return station.command({"run", folder / "job.toml", "--yes", "--json", "--expect-job", expected});
    };
    const std::string checksum = run_copy("", "000000000000").result().at("job_checksum");
    std::set<std::string> checksums{checksum};
    for (const auto& [name, text] : files) {
        const Ran ran = run_copy(name, checksum);
        CHECK(ran.exit_code == 2);
        CHECK(cause_of(ran) == "wrong-job");
        checksums.insert(ran.result().at("job_checksum"));
    }
    CHECK(checksums.size() == files.size() + 1);
    CHECK(cause_of(run_copy("", checksum.substr(0, 4))) == "wrong-job");
    CHECK(run_copy("", checksum).exit_code == 0);
    CHECK(run_copy("", checksum.substr(0, 12)).exit_code == 0);
    CHECK(column(station.records(), "job_checksum") == Words{checksum, checksum});
}

TEST_CASE("the shipped examples program a module and then validate it") {
    Rig rig({.panel = "gdey0213b74", .fixture = each_of({"sim", "ft232h"})});
    const std::string validate = source_dir() / "fixtures/jobs/validate.toml";
    CHECK(rig.run({"run", validate}).exit_code == 1);
    CHECK(rig.run({"run", source_dir() / "fixtures/jobs/program.toml", "--yes"}).exit_code == 0);
    CHECK(rig.violations() == Words{});
    CHECK(rig.run({"run", validate, "--junit", "units.xml"}).exit_code == 0);
    CHECK(rig.count("VPP on") == 0);
    CHECK_THAT(slurp(rig.home / "units.xml"), contains("<testcase name=\"EX000001 in socket"));
}

TEST_CASE("the job of the published interface runs as it is written") {
    Rig rig({.panel = "gdey0213b74"});
    rig.home.write("lot/set.txt", slurp(example_set("ssd1680")));
    rig.home.write("lot/bank.toml", bank_of_one_set);
    rig.home.write("lot/job.toml", R"(format = 1
name = "2.13 inch, lot 7"
panel = "gdey0213b74"

[[step]]
do = "program-ws-otp"
file = "bank.toml"

[[step]]
do = "program-vcom-otp"
min = -2.5
max = -1.0

[[step]]
do = "program-user-id"
text = "L7{serial:06}"   # serials start at 1 unless the job says otherwise
)");
    const Ran ran = rig.run({"run", "lot/job.toml", "--yes"});
    CHECK(ran.exit_code == 0);
    CHECK(of_units(ran, "user_id") == Words{"4C373030303030310000"});
    CHECK(steps_of(ran, "outcome") == Words(3, "pass"));
    CHECK(to_hex(rig.otp("user-id.bin")) == "4C373030303030310000");
    CHECK(to_hex(rig.otp("vcom.bin")) == "4800");
    CHECK(rig.violations() == Words{});
}

}  // namespace epd::test
