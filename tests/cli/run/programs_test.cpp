// What all three kinds of program have in common: exec, after_unit and [vpp_command].
#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"
#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

/// Gives the station a program of one kind, which runs `command`. `./tool` holds `text`.
void fit_program(Station& station, const std::string& kind, const std::string& text,
                 const std::string& command = "'./tool'") {
    permissions(station.home.write("tool", text), std::filesystem::perms::owner_all);
    if (kind == "exec") {
        station.set_job(fmt::format("{}[[step]]\ndo = 'exec'\ncommand = [{}]\n", id_step, command));
    } else if (kind == "after_unit") {
        station.set_job(fmt::format("after_unit = [{}]\n{}", command, id_step));
    } else {
        station.home.write("jig.toml", fmt::format("{}[vpp_command]\non = [{}]\noff = ['true']\n",
                                                   slurp(station.home / "jig.toml"), command));
    }
}

std::string each_program_kind() {
    return each_of<std::string>({"exec", "after_unit", "vpp_command"});
}

}  // namespace

TEST_CASE("programs: one that cannot start is found before any unit") {
    const std::string kind = each_program_kind();
    std::string foreign = slurp("/bin/true");
    foreign.at(18) = foreign.at(19) = '\x7F';
    std::string unlinked = slurp("/bin/true");
    unlinked.replace(unlinked.find("/ld-"), 4, "/no-");
    for (const auto& [text, command, why] : std::initializer_list<std::array<std::string, 3>>{
             {"echo '{}'\n", "'./tool'", "no #! line"},
             {"", "'./tool'", "no #! line"},
             {"\n#!/bin/sh\n", "'./tool'", "no #! line"},
             {"\xEF\xBB\xBF#!/bin/sh\n", "'./tool'", "byte order mark"},
             {"#!/bin/sh\r\ntrue\r\n", "'./tool'", "carriage return"},
             {"#!/usr/bin/env sh\r\ntrue\r\n", "'./tool'", "carriage return"},
             {"#!/usr/bin/python0.9\n", "'./tool'", "interpreter '/usr/bin/python0.9' is missing"},
             {"#!/usr/bin/env python0.9\n", "'./tool'", "interpreter 'python0.9' is not in PATH"},
             {"#!/usr/bin/env sh -e\n", "'./tool'", "env -S"},
             {"#!./tool\n", "'./tool'", "one script after another"},
             {foreign, "'./tool'", "another kind of processor"},
             {unlinked, "'./tool'", "its loader"},
             {"", "'./absent'", "it is missing"},
             {"", "'sh', 'absent.sh'", "script absent.sh is missing"},
         }) {
        CAPTURE(kind, why);
        Station station(Station::Kind::simulated);
        fit_program(station, kind, text, command);
        const Ran ran = station.run_job();
        CHECK(ran.exit_code == (kind == "vpp_command" ? 3 : 2));
        CHECK_THAT(ran.err, contains(why));
        CHECK(ran.result().at("units").empty());
    }
}

TEST_CASE("programs: every usual #! line starts") {
    Station station(Station::Kind::simulated);
    fit_program(station, "exec",
                each_of<std::string>(
                    {"#!/bin/sh", "#! /bin/sh -e \n", "#!/usr/bin/env sh\n", "#!/usr/bin/env -S sh -e\n"}));
    CHECK(station.run_job().exit_code == 0);
}

TEST_CASE("programs: what one prints is kept nowhere beyond a limit") {
    const std::string kind = each_program_kind();
    Station station(Station::Kind::simulated);
    fit_program(station, kind,
                "#!/bin/sh\nyes jammed | head -c 20000000 >&2\nstat -L -c %s /proc/$$/fd/2 > held\n");
    const Ran ran = station.run_job();
    CHECK(ran.err.size() < 70'000);
    CHECK_THAT(ran.err, contains("jammed\n[") && contains("more bytes are left out]"));
    if (kind == "exec") {
        failed(ran, 3, "printed more than 1 MiB");
    } else {
        CHECK(ran.exit_code == 0);
        CHECK(slurp(station.home / "held") == "0\n");
    }
}

TEST_CASE("programs: what after_unit leaves running can go on printing") {
    Station station(Station::Kind::simulated);
    fit_program(station, "after_unit",
                "#!/bin/sh\n(until [ -e go ] || [ ! -e tool ]; do sleep 0.01; done\n"
                "echo late && touch printed) &\n");
    CHECK(station.run_job().exit_code == 0);
    station.home.write("go", "");
    wait_until([&] { return exists(station.home / "printed"); });
}

TEST_CASE("programs: an answer with 100,000 names is refused") {
    Station station(Station::Kind::simulated);
    std::string answer = "{";
    for (int name = 0; name < 100'000; ++name) {
        answer += fmt::format(R"("{}":1,)", name);
    }
    answer.back() = '}';
    station.home.write("answer", answer);
    fit_program(station, "exec", "#!/bin/sh\ncat answer\n");
    failed(station.run_job(), 3, "more than 1000 values");
}

TEST_CASE("passwords: none that a program is given or prints is shown or recorded") {
    const std::string kind = each_program_kind();
    Station station(Station::Kind::simulated);
    fit_program(station, kind,
                "#!/bin/sh\nexec >&2\necho \"given $1\"\necho \"bare $PGPASSWORD open/sesame\"\n"
                "echo \"its own: host=h password='quite sesame' postgres://u:sesame2@h\"\nexit 2\n",
                "'./tool', 'postgresql://mes:open%2Fsesame@server/line'");
    Launch launch = station.job_launch(words("--junit units.xml --events events"));
    launch.environment["PGPASSWORD"] = "sesame3";
    const Finished ran = run(launch);
    CHECK(ran.exit_code == 3);
    CHECK_THAT(ran.err, contains("given postgresql://mes:***@server/line") && contains("bare *** ***"));
    for (const std::string& text : {ran.out, ran.err, slurp(station.home / "units.xml"),
                                    slurp(station.home / "events"), station.records().dump()}) {
        CHECK_THAT(text, contains("tool") && !contains("sesame"));
    }
}

TEST_CASE("passwords: none that slips onto the command line is shown") {
    const Station station(Station::Kind::simulated);
    for (const std::string address :
         {"postgresql://u:sesame@server/line", "postgres://u:sesame%40sesame@server",
          "postgresql://u:a sesame=/@sesame@server", "postgresql://server/line?user=u&password=sesame&x=y",
          "host=server password='open sesame'", "password = sesame",
          "postgresql://a-user-with-so-long-a-name-that-it-is-cut:sesame-sesame@server"}) {
        for (const Words& slip : {Words{"run", "job.toml", address},
                                  {"run", "job.toml", "--linedb", address},
                                  {"run", "job.toml", "--linedb=" + address},
                                  {"run", "job.toml", "--yes=" + address},
                                  {"run", "job.toml", "--units", address},
                                  {"run", "job.toml", "--yes", "--work-order", address},
                                  {"run", address}}) {
            CAPTURE(slip);
            Words line = slip;
            line.insert(line.end(), {"--json", "--junit", "units.xml"});
            remove(station.home / "units.xml");
            const Ran ran = station.command(line);
            CHECK_THAT(ran.out + ran.err + slurp(station.home / "units.xml"),
                       contains("<testsuite") && !contains("sesame"));
        }
    }
}

}  // namespace epd::test
