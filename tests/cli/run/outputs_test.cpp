// No output spoils a file, and no reader holds a run.
#include <csignal>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>

#include "core/system/descriptor.hpp"
#include "tests/cli/modules/support.hpp"
#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

/// A line as typed at a shell, with $E for the program and $RUN for a run of the job.
Launch typed_at_shell(const Station& station, const std::string& line) {
    Launch launch = station.launch({});
    launch.environment["E"] = launch.arguments.front();
    launch.environment["RUN"] = "run job.toml --yes";
    launch.environment["BANK"] = example_bank("ssd1680");
    launch.arguments = {"sh", "-c", line};
    return launch;
}

std::map<std::string, std::string> files_at_top(const TempDir& home) {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::directory_iterator(home.path())) {
        if (entry.is_regular_file()) {
            files[entry.path().filename()] = slurp(entry.path());
        }
    }
    return files;
}

}  // namespace

TEST_CASE("outputs: one that would spoil a file is refused, by whatever name", "[gang]") {
    Station station(Station::Kind::simulated, 2);
    station.home.write("jig.toml", slurp(station.home / "jig.toml") +
                                       "[vpp_command]\non = ['./psu', '{socket}']\n"
                                       "off = ['sh', 'off.sh', '{socket}']\n");
    station.set_job("after_unit = ['sh', 'print.sh']\n" + id_step);
    station.home.write("dump.toml",
                       "format = 1\npanel = 'ssd1680'\n[[step]]\ndo = 'read-otp'\noutput = 'dump.bin'\n");
    REQUIRE(run(typed_at_shell(station, R"(set -e
        printf '#!/bin/sh\n' > psu; chmod +x psu; : > off.sh; : > print.sh
        echo old > old; ln old hard; ln -s old soft; ln -s new dangling; ln -s . here; : > empty
        $E $RUN --ledger line.db; ln line.db copy.png; cp line.db old.db)"))
                .exit_code == 0);
    const auto before = files_at_top(station.home);

    for (const auto& [line, harm] : std::initializer_list<std::pair<const char*, const char*>>{
             {"$RUN --events new --junit $PWD/new", "name the same file"},
             {"$RUN --events dangling --junit here/new", "name the same file"},
             {"$RUN --events new.xml --junit new.xml", "name the same file"},
             {"$RUN --events old --junit hard", "name the same file"},
             {"$RUN --socket A --events old --trace soft", "name the same file"},
             {"$RUN --events new-B.log --trace new.log", "name the same file"},
             {"run dump.toml --socket A --events dump.bin", "name the same file"},
             {"read-otp --socket A --output new --trace ./new", "name the same file"},
             {"read-lut --socket A --output old --trace hard", "name the same file"},
             {"ws show $BANK --svg new --manifest dangling", "name the same file"},
             {"report --csv old --html hard", "name the same file"},
             {"$RUN --junit psu", "overwrite a program"},
             {"generate man --output psu", "overwrite a program"},
             {"$RUN --events off.sh", "being read"},
             {"$RUN --junit print.sh", "being read"},
             {"report --csv jig.toml", "being read"},
             {"--ledger old.db report --csv line.db", "destroy a database"},
             {"report --jsonl line.db-wal", "destroy a database"},
             {"ws build $BANK --output line.db", "destroy a database"},
             {"draw --pattern card --preview copy.png", "destroy a database"},
             {"status --socket A --trace line.db", "destroy a database"},
             {"$RUN --ledger new.xml --junit new.xml", "destroy the ledger"},
             {"--ledger old.db report --csv $XDG_STATE_HOME/epdflash/ledger.sqlite", "destroy the ledger"},
             {"$RUN --scan --junit hard < old", "standard input"},
             {"$RUN --events old >> hard", "standard output"},
             {"$RUN --events - --junit empty > empty", "standard output"},
             {"report --csv empty > empty", "standard output"},
         }) {
        CAPTURE(line);
        const Finished ran = run(typed_at_shell(station, fmt::format("$E {}", line)));
        CHECK(ran.exit_code == 2);
        CHECK_THAT(ran.err, contains(harm));
        CHECK(files_at_top(station.home) == before);
    }
}

TEST_CASE("outputs: a device is anybody's, and /dev/stdout takes its turn") {
    const Station station(Station::Kind::simulated);
    CHECK(run(typed_at_shell(station, "$E $RUN --events /dev/null --junit /dev/null --trace /dev/null"))
              .exit_code == 0);
    const Finished ran = run(typed_at_shell(station, "$E report --simulated --csv - > both 2>&1; cat both"));
    const std::string csv = run(typed_at_shell(station, "$E report --simulated --csv -")).out;
    CHECK_THAT(csv, contains("L7000001"));
    CHECK(ran.out.starts_with(csv));
    CHECK_THAT(ran.out, contains("First-pass yield"));
}

TEST_CASE("outputs: an event never joins a line that was cut short") {
    Station station(Station::Kind::simulated);
    station.home.write("events", R"({"format":1,"ev)");
    const std::string line = each_of<std::string>({"--events events", "--events - >> events"});
    REQUIRE(run(typed_at_shell(station, "$E $RUN " + line)).exit_code == 0);
    const Words lines = lines_in(slurp(station.home / "events"));
    REQUIRE(lines.size() > 2);
    CHECK(lines[0] == R"({"format":1,"ev)");
    CHECK(parse_json(lines[1]).at("event") == "run-started");
    CHECK(std::ranges::count(lines, "") == 0);
}

TEST_CASE("outputs: JUnit has every unit of a run too long to hold, each with a name of its own") {
    Station station(Station::Kind::simulated);
    station.set_job("[[step]]\ndo = 'program-user-id'\ntext = 'SAME'\n");
    REQUIRE(station.run_job({"--units", "300", "--junit", "units.xml", "--work-order", std::string(900, 'W')})
                .exit_code == 0);
    const std::string xml = slurp(station.home / "units.xml");
    CHECK(xml.size() > 300'000);
    CHECK(std::ranges::count(lines_in(xml), "    </testcase>") == 300);
    CHECK_THAT(xml, contains(R"(tests="300")") && contains(R"xml((simulated)" )xml") &&
                        contains(R"((simulated) #300")"));
}

TEST_CASE("outputs: a result that standard output did not take is no pass") {
    const Station station(Station::Kind::simulated);
    for (const char* line : {"$RUN --json", "status", "generate man", "--help"}) {
        CAPTURE(line);
        const Finished ran = run(typed_at_shell(station, fmt::format("$E {} > /dev/full", line)));
        CHECK(ran.exit_code == 3);
        CHECK_THAT(ran.err, contains("cannot write standard output: no space left"));
    }
}

TEST_CASE("outputs: SIGTERM ends a run whose reader takes nothing") {
    Station station(Station::Kind::simulated);
    const std::string line =
        each_of<std::string>({"--units 9999 > pipe", "--units 9999 > pipe 2>&1", "--units 9999 --trace pipe",
                              "--units 40 --json > pipe", "--units 40 --junit pipe"});
    CAPTURE(line);
    REQUIRE(::mkfifo((station.home / "pipe").c_str(), 0600) == 0);
    const Descriptor pipe(station.home / "pipe", O_RDWR | O_NONBLOCK);
    ::fcntl(pipe.get(), F_SETPIPE_SZ, 8192);

    Process process(typed_at_shell(station, "exec $E $RUN " + line));
    wait_until([&] {
        pollfd room{pipe.get(), POLLOUT, 0};
        return ::poll(&room, 1, 0) == 0;
    });
    process.send(SIGTERM);
    CHECK(process.wait().exit_code == 130);
}

TEST_CASE("outputs: SIGTERM ends the wait for a FIFO that has no reader") {
    Station station(Station::Kind::simulated);
    REQUIRE(::mkfifo((station.home / "pipe").c_str(), 0600) == 0);
    Process process(typed_at_shell(station, "exec $E $RUN --junit pipe >&2"));
    wait_until([&] { return process.err().find("1 passed") != std::string::npos; });
    process.send(SIGTERM);
    const Finished ran = process.wait();
    CHECK(ran.exit_code == 130);
    CHECK_THAT(ran.err, contains("nothing was reading pipe"));
}

}  // namespace epd::test
