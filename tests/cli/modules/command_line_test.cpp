// What scripts and people see: the JSON object, options, help, prompts and progress.
#include <cctype>

#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"
#include "tests/cli/modules/terminal.hpp"

namespace epd::test {
namespace {

Ran run_line(const std::string& line, const std::map<std::string, std::string>& environment = {}) {
    const TempDir home;
    Launch launch = program(home, words(line));
    for (const auto& [name, value] : environment) {
        launch.environment[name] = value;
    }
    return {run(launch)};
}

}  // namespace

TEST_CASE("a result is one JSON object that says whether it was simulated") {
    const bool simulated = each_of({true, false});
    Rig rig({.panel = "gdey0213b74", .fixture = simulated ? "sim" : "ft232h"});
    const Words command{"vcom-sense", "--seconds", "2", "--lut", binary_file(plain_image("ssd1680"))};
    auto expected = parse_json(R"({"format": 1, "command": "vcom-sense", "outcome": "pass",
        "chip": "ssd1680", "panel": "gdey0213b74", "result": {"vcom_volts": -1.8, "vcom_code": 72},
        "error": null, "warnings": []})");
    expected["simulated"] = simulated;
    CHECK(rig.run(command).json() == expected);

    const Ran text = rig.run_text(command);
    CHECK_THAT(text.out, contains("-1.8 V"));
    CHECK(lines_in(text.out).back() == (simulated ? "PASS (simulated)" : "PASS"));
    CHECK(text.err.empty());
}

TEST_CASE("a bad command line is one JSON object too") {
    const auto [line, message] = each_row<std::string, std::string>({
        {"--json", "command"},
        {"statsu --json", "statsu"},
        {"--json --panel ssd1680 --fixture sim status --frobnicate", "--frobnicate"},
        {"--panel ssd1680 --fixture sim vcom-sense --seconds 17 --json", "17"},
        {"--panel ssd1680 --fixture sim program-ws-otp --json", "FILE"},
        {"--panel ssd1680 --fixture sim program-user-id --text ELEVENBYTES --json", "11 bytes"},
        {"--panel ssd1680 status --json", "no fixture"},
        {"--fixture sim init --json", "no panel"},
    });
    CAPTURE(line);
    const auto json = failed(run_line(line), 2, message);
    CHECK(json.at("format") == 1);
    CHECK(json.at("outcome") == "invalid");
    for (const char* key : {"command", "simulated", "chip", "panel", "result"}) {
        CHECK(json.contains(key));
    }
}

TEST_CASE("global options go on either side of the command or in the environment") {
    const std::string expected = run_line("--panel ssd1675a --fixture sim --json status").out;
    CHECK_THAT(expected, contains(R"("outcome":"pass")"));
    CHECK(run_line("status --json --fixture sim --panel ssd1675a").out == expected);
    CHECK(run_line("--fixture=sim status --panel=ssd1675a --json").out == expected);
    CHECK(run_line("status --json", {{"EPDFLASH_PANEL", "ssd1675a"}, {"EPDFLASH_FIXTURE", "sim"}}).out ==
          expected);
    CHECK(run_line("status --json --panel ssd1675a",
                   {{"EPDFLASH_PANEL", "ssd1680"}, {"EPDFLASH_FIXTURE", "sim"}})
              .out == expected);
}

TEST_CASE("every command has help with an example") {
    Words commands;
    for (const std::string& line : lines_in(run_line("--help").out)) {
        if (line.starts_with("  ") && std::islower(line[2]) != 0 && !line.starts_with("  epdflash")) {
            commands.push_back(line.substr(2, line.find("  ", 2) - 2));
        }
    }
    for (const std::string& name :
         words("init draw status detect-vci detect-hv vcom-sense program-vcom-otp program-ws-otp "
               "program-user-id "
               "program-init-otp read-otp crc adapters panels doctor temperature sleep raw")) {
        CAPTURE(name);
        CHECK(std::ranges::count(commands, name) == 1);
    }
    for (const std::string& name : commands) {
        const Ran help = run_line(name + " --help");
        CAPTURE(name, help.out);
        CHECK(help.exit_code == 0);
        const std::size_t example = help.out.find("\nExample");
        REQUIRE(example != std::string::npos);
        CHECK_THAT(help.out.substr(example), contains("  epdflash ") && contains(" " + name));
    }
}

TEST_CASE("panels lists the profiles and the evidence with no fixture") {
    const auto result = run_line("panels --json").result();
    Words names;
    for (const auto& panel : result.at("panels")) {
        names.push_back(panel.at("name"));
    }
    for (const std::string& name :
         words("ssd1680 ssd1675a ssd1619a ssd1607 ssd1621 gdey0213b74 gdey0213z98 gdem029t94 gdem029c90 "
               "waveshare-2in66b gdey027t91 gdeh0213b72 inky-phat gdeh042z96 inky-what gdep015oc1")) {
        CAPTURE(name);
        CHECK(std::ranges::count(names, name) == 1);
    }
    CHECK(result.at("evidence").at("ssd1680").at("waveform burn") == "derived");
    CHECK(result.at("evidence").at("ssd1619a").at("waveform burn") == "datasheet");
    CHECK_THAT(run_line("panels").out, contains("122x250 bwr") && contains("not run on silicon"));
}

TEST_CASE("on a terminal a burn shows its plan and goes on only after a yes") {
    const auto [answer, exit_code] =
        each_row<std::string, int>({{"y\n", 0}, {"Yes\n", 0}, {"\n", 5}, {"no\n", 5}, {"\x04", 5}});
    CAPTURE(answer);
    Rig rig;
    AtTerminal terminal(rig.launch(words("program-user-id --text L7 --json")));
    terminal.await("burn user ID 4C370000000000000000");
    terminal.await("[y/N]");
    CHECK(rig.count("VPP on") == 0);
    terminal.type(answer);

    const Ran ran = terminal.finish();
    CHECK(ran.exit_code == exit_code);
    CHECK(ran.result().at("burned") == (exit_code == 0));
    CHECK(rig.burned().empty() == (exit_code != 0));
    CHECK_FALSE(rig.vpp_is_on());
}

TEST_CASE("sensing and the refresh show a progress bar on a terminal only") {
    const auto [command, activity] = each_row<std::string, std::string>(
        {{"vcom-sense --seconds 2", " s VCOM sensing"}, {"draw --pattern white", " s the refresh"}});
    Rig rig({.fixture = "sim"});
    Words all = words(command);
    all.insert(all.end(), {"--lut", example_set("ssd1680")});

    const Ran ran = AtTerminal(rig.launch(all)).finish();
    CHECK(ran.exit_code == 0);
    CHECK_THAT(ran.err, contains("\r[") && contains("###") && contains(activity));
    CHECK(ran.err.ends_with("\r\033[K"));
    CHECK_THAT(ran.out, !contains("\r"));
    CHECK_THAT(rig.run_text(all).err, !contains("\r"));
}

TEST_CASE("a slip on the command line is put in plain words") {
    const TempDir home;
    CHECK_THAT(run(program(home, words("draw --rotate"))).err, contains("--rotate needs a value"));
    CHECK_THAT(run(program(home, words("crc --expect 1 --expect 2"))).err,
               contains("--expect is given more than once"));
    CHECK_THAT(run(program(home, {"ws"})).err, contains("ws build, ws show"));
    CHECK_THAT(run(program(home, words("help crc"))).out, contains("--expect HEX"));
}

TEST_CASE("no output replaces a file that is being read") {
    const Bytes image = plain_image("ssd1680");
    const std::string golden = binary_file(image);
    const std::string fixture = toml_file("adapter = 'sim'");
    const std::string job = toml_file("name = 'n'\n[[step]]\ndo = 'read-otp'\ncompare = '" + golden + "'");
    const std::string own_job = toml_file(fmt::format(
        "name = 'n'\n[[step]]\ndo = 'read-otp'\noutput = '{0}'\n[[step]]\ndo = 'read-otp'\ncompare = '{0}'",
        golden));
    Rig rig({.fixture = fixture});
    for (const Words& command : {Words{"read-otp", "--compare", golden, "--output", golden},
                                 Words{"program-ws-otp", golden, "--dry-run", "--trace", golden},
                                 Words{"doctor", "--trace", fixture}, Words{"run", job, "--junit", job},
                                 Words{"run", job, "--trace", golden}, Words{"run", own_job}}) {
        CAPTURE(command);
        failed(rig.run(command), 2, "would overwrite");
    }
    CHECK(slurp_bytes(golden) == image);
    failed(rig.run({"run", own_job, "--units", "2"}), 2, "every unit would write");
}

TEST_CASE("no output takes the place of the default ledger, even before there is one") {
    Rig rig({.fixture = "sim"});
    std::filesystem::create_directory(rig.home / "epdflash");
    const std::string job = toml_file("name = 'n'\n[[step]]\ndo = 'status'");
    for (Words command : {words("read-otp --output"), words("status --trace"), Words{"run", job, "--junit"},
                          Words{"ws", "build", example_bank("ssd1680"), "--output"}}) {
        command.emplace_back("epdflash/ledger.sqlite");
        CAPTURE(command);
        failed(rig.run(command), 2, "would destroy the ledger");
    }
    CHECK(std::filesystem::is_empty(rig.home / "epdflash"));
}

TEST_CASE("a command that keeps no record replaces its output without a home folder") {
    Rig rig({.fixture = "sim"});
    rig.home.write("status.log", "old");
    Launch launch = rig.launch(words("status --trace status.log"));
    launch.environment["XDG_STATE_HOME"] = launch.environment["HOME"] = "";
    CHECK(run(launch).exit_code == 0);
    CHECK_THAT(slurp(rig.home / "status.log"), contains("soft reset"));
}

TEST_CASE("a dump is written in the form that its name says") {
    Rig rig({.fixture = "sim"});
    seed(rig, "waveform.bin", plain_image("ssd1680"));
    passes(rig, words("read-otp --output golden.hex"));
    CHECK(slurp(rig.home / "golden.hex").ends_with(":00000001FF\n"));
    passes(rig, words("read-otp --compare golden.hex"));
    failed(rig.run(words("read-otp --output golden.txt")), 2, "a name for text");
}

TEST_CASE("no chip or panel is suggested for what could be another part") {
    TempDir home;
    home.write("mine.toml", "format = 1\nchip = 'ssd1682'");
    home.write("more.toml", "format = 1\nextends = 'ssd1606'");
    for (const char* line :
         {"--panel ssd1682 --fixture sim status", "--panel gdey0213b75 --fixture sim status",
          "--panel mine.toml --fixture sim status", "--panel more.toml --fixture sim status",
          "ws show mine.toml --chip ssd1675c"}) {
        CAPTURE(line);
        const Finished finished = run(program(home, words(line)));
        CHECK(finished.exit_code == 2);
        CHECK_THAT(finished.err, contains("a similar name is another part") && !contains("did you mean"));
    }
}

TEST_CASE("an option is suggested only for a likely slip") {
    const TempDir home;
    CHECK_THAT(run(program(home, words("status --vcom"))).err,
               contains("unknown option '--vcom'") && !contains("did you mean"));
    CHECK_THAT(run(program(home, words("status --jsno"))).err, contains("did you mean '--json'?"));
    CHECK_THAT(run(program(home, words("program-ws-otp --file x"))).err, !contains("did you mean"));
}

TEST_CASE("a turn to the left is three to the right") {
    Rig rig({.fixture = "sim"});
    const auto picture = [&](const std::string& turn) {
        passes(rig, {"draw", "--pattern", "card", "--lut", example_set("ssd1680"), "--rotate", turn});
        return sha256(slurp_bytes(rig.module() / "panel.png"));
    };
    CHECK(picture("-90") == picture("270"));
    CHECK(picture("-90") != picture("90"));
}

TEST_CASE("raw takes its commands from a job's file key") {
    Rig rig({.fixture = "sim"});
    passes(rig, {"run", toml_file("name = 'n'\n[[step]]\ndo = 'raw'\nfile = ['18=80', '3C=05']")});
    saw(rig, "18 80|3C 05");
}

}  // namespace epd::test
