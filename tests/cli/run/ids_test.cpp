#include <list>
#include <set>

#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

using Kind = Station::Kind;

std::string id_from(const std::string& source) {
    return "[[step]]\ndo = 'program-user-id'\n" + source + "\n";
}

}  // namespace

TEST_CASE("serials run from the job's first to its last and then stop the run") {
    Station station(Kind::simulated);
    station.set_job("first_serial = 254\nlast_serial = 255\n" + id_from("hex = 'CAFE{serial:04X}'"));
    const Ran ran = station.run_job({"--units", "9"});
    CHECK(ran.exit_code == 3);
    CHECK(cause_of(ran) == "serials-used-up");
    CHECK(of_units(ran, "user_id") == Words{"CAFE00FE000000000000", "CAFE00FF000000000000", "null"});
}

TEST_CASE("jobs that name one sequence share its serials") {
    Station station(Kind::simulated);
    for (const std::string id : {"A1", "B2"}) {
        station.insert();
        station.set_job("serial_sequence = 'all'\n" + id_from("text = '" + id.substr(0, 1) + "{serial}'"));
        CHECK(station.run_job().exit_code == 0);
        CHECK(station.id_in() == id);
    }
}

TEST_CASE("a list gives each ID once and may grow") {
    Station station(Kind::simulated);
    station.set_job(id_from("text_list = 'ids.txt'"));
    const std::string list = "\xEF\xBB\xBF# lot 7\r\n\"K9\";;\r\n\r\n  K4 \r\n";
    station.home.write("ids.txt", list);
    CHECK(of_units(station.run_job({"--units", "3"}), "user_id") ==
          Words{"4B390000000000000000", "4B340000000000000000", "null"});
    station.home.write("ids.txt", list + "K1");
    CHECK(station.run_job().exit_code == 0);
    CHECK(station.id_in() == "K1");

    station.insert();
    station.set_job(id_from("hex_list = 'ids.txt'"));
    station.home.write("ids.txt", "4B 34\n00 FF\n");
    CHECK(of_units(station.run_job(), "user_id") == Words{"00FF0000000000000000"});
}

TEST_CASE("a list with anything but distinct IDs is refused at its line") {
    const auto [list, message] = each_row<std::string, std::string>({
        {"A1\nA2345678901\n", "ids.txt:2: user ID"},
        {"A1\nA2\nA1\n", "ids.txt:3: 'A1' is already on line 1"},
        {"A1,red\n", "ids.txt:1"},
        {"```csv\nA1\n```\n", "ids.txt:1"},
        {"Serial\nA1\nA2\n", "ids.txt:1: 'Serial' looks like a heading"},
        {"# nothing\n", "no IDs"},
    });
    Station station(Kind::simulated);
    station.set_job(id_from("text_list = 'ids.txt'"));
    station.home.write("ids.txt", list);
    const Ran ran = station.run_job();
    CHECK(ran.exit_code == 2);
    CHECK_THAT(ran.err, contains(message));
}

TEST_CASE("a list's column is named in the step and its ends are shown before any burn") {
    Station station(Kind::simulated);
    station.home.write("ids.csv", "Lot 7\nNo;Code\n1;M2B0107\n2;M2B0108\n");
    station.set_job(id_from("text_list = 'ids.csv'\ncolumn = 'Code'\nid_pattern = 'M2B[0-9]{4}'"));
    CHECK_THAT(station.command({"run", "job.toml", "--dry-run"}).out,
               contains("2 IDs, from M2B0107 to M2B0108"));
    CHECK_THAT(station.command({"run", "job.toml"}).err, contains("2 IDs, from M2B0107 to M2B0108"));
    CHECK(station.run_job().exit_code == 0);
    CHECK(station.id_in() == "M2B0107");
    station.set_job(id_from("text = 'A'\ncolumn = 2"));
    CHECK_THAT(station.run_job().err, contains("is for a list of IDs"));
}

TEST_CASE("text in an encoding that cannot be told is warned of and never burned") {
    Station station(Kind::simulated);
    const std::string cyrillic = "\xCB\xEE\xF2";
    station.set_job("# " + cyrillic + "\n" + id_step);
    CHECK_THAT(station.run_job({"--dry-run"}).err, !contains("UTF-8"));
    station.set_job("serial_sequence = '" + cyrillic + "'\n" + id_step);
    CHECK_THAT(station.run_job().json()["warnings"].dump(), contains("job.toml:4: the file is not UTF-8"));
    station.insert();
    station.set_job(id_from("text = '" + cyrillic + "'"));
    CHECK(station.run_job().exit_code == 2);
    station.set_job(id_from("text = '\xD0\x9B\xD0\xBE\xD1\x82'"));
    CHECK(of_units(station.run_job(), "user_id") == Words{"D09BD0BED18200000000"});
}

TEST_CASE("an ID that turns out too long for one unit is refused before any of its burns") {
    Station station(Kind::usb);
    station.set_job(waveform_step() + id_from("text = 'L7{label}'"));
    const Ran ran = station.run_job({"--unit", "123456789"});
    CHECK(ran.exit_code == 5);
    CHECK(cause_of(ran) == "bad-id");
    CHECK(station.bench.results().count("VPP on") == 0);

    station.set_job("first_serial = 99\n" + id_from("text = 'ABCDEFGH{serial}'"));
    CHECK(station.run_job().exit_code == 0);
    station.insert();
    CHECK(cause_of(station.run_job()) == "bad-id");
}

TEST_CASE("a finished unit keeps its ID and uses no serial") {
    Station station(Kind::usb);
    station.set_job(waveform_step() + vcom_step + id_step);
    REQUIRE(station.run_job().exit_code == 0);
    const Ran again = station.run_job();
    CHECK(again.exit_code == 0);
    CHECK(of_units(again, "serial") == Words{"1"});
    CHECK(station.bench.results().count("VPP on") == 0);

    station.set_job(id_step);
    station.insert("L7000002");
    CHECK(cause_of(station.run_job()) == "otp-conflict");
    station.insert();
    CHECK(station.run_job().exit_code == 0);
    station.set_job(id_from("text = 'M8{serial:06}'"));
    CHECK(cause_of(station.run_job()) == "otp-conflict");
}

TEST_CASE("a constant ID goes on every unit and is compared when the job changes") {
    Station station(Kind::simulated);
    station.set_job(id_from("text = 'REV-A'"));
    CHECK(station.run_job({"--units", "2"}).exit_code == 0);
    station.set_job(id_from("text = 'REV-B'"));
    CHECK(cause_of(station.run_job()) == "otp-conflict");
}

TEST_CASE("two labels that give one ID are not both burned") {
    Station station(Kind::simulated);
    station.set_job(id_from("text = '{label:3}'"));
    const Ran ran = station.run_job({"--scan"}, "A-123\nB-123\n");
    CHECK(of_units(ran, "outcome") == Words{"pass", "refused"});
    CHECK(cause_of(ran) == "duplicate-id");
}

TEST_CASE("several gang processes on one ledger never share a serial", "[gang]") {
    Station station(Kind::simulated);
    std::list<Process> processes;
    for (int i = 0; i < 4; ++i) {
        processes.emplace_back(station.job_launch({"--fixture", "sim-gang", "--units", "4"}));
    }
    std::set<std::string> ids;
    for (Process& process : processes) {
        const Ran ran{process.wait()};
        CAPTURE(ran.err);
        CHECK(ran.exit_code == 0);
        std::ranges::copy(of_units(ran, "user_id"), std::inserter(ids, ids.end()));
    }
    CHECK(ids.size() == 16);
    CHECK(sorted(column(station.records(), "user_id")) == Words(ids.begin(), ids.end()));
}

TEST_CASE("every burn of a single command is recorded and its ID never issued") {
    Station station(Kind::usb);
    for (Words words :
         {Words{"program-ws-otp", example_bank("ssd1680")}, Words{"program-vcom-otp", "--volts", "-1.5"},
          Words{"program-user-id", "--text", "L7000001"}, Words{"program-init-otp", "--hex", "01020304"}}) {
        words.insert(words.end(), {"--yes", "--unit", "SN001"});
        REQUIRE(station.command(words).exit_code == 0);
    }
    REQUIRE(station.command({"status"}).exit_code == 0);
    const Json records = station.records();
    CHECK(column(records, "job") ==
          Words{"program-ws-otp", "program-vcom-otp", "program-user-id", "program-init-otp"});
    CHECK(column(records, "label") == Words(4, "SN001"));
    std::size_t burns = 0;
    for (const Json& record : records) {
        burns += record["burns"].size();
    }
    CHECK(burns == static_cast<std::size_t>(station.bench.results().count("BURN END")));

    station.insert();
    CHECK(of_units(station.run_job(), "serial") == Words{"2"});
}

TEST_CASE("simulated runs are marked and use no real serial and stay out of the yield") {
    Station station(Kind::usb);
    const Ran simulated = station.run_job({"--fixture", "sim", "--units", "2", "--sim-fault", "dead-vpp@2"});
    CHECK(simulated.json()["simulated"] == true);
    const Ran real = station.run_job();
    CHECK(real.json()["simulated"] == false);
    CHECK(of_units(real, "serial") == Words{"1"});
    CHECK(station.command({"report", "--json"}).result()["first_pass_yield"] == 1.0);
    CHECK(station.command({"report", "--json", "--simulated"}).result()["first_pass_yield"] == 0.5);
}

}  // namespace epd::test
