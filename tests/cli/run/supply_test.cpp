// A socket's VPP has one owner: what follows when it does not go off, and when another process wants it.
#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"
#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

/// It logs its calls. With the file `jam`, its off fails once it has been on; with `hold`, its on waits.
std::string logged_supply(TempDir& home) {
    const auto script = home.write("psu", R"(#!/bin/sh
echo "$2" >> "calls-$1"
if [ "$2" = on ]; then
    while [ -e hold ]; do sleep 0.01; done
elif [ -e "jam-$1" ] && grep -qx on "calls-$1"; then
    printf 'relay \033[2Jwelded\n'
    exit 1
fi
)");
    permissions(script, std::filesystem::perms::owner_all);
    return fmt::format(
        "\n[vpp_command]\non = ['{0}', '{{socket}}', 'on']\noff = ['{0}', '{{socket}}', 'off']\n",
        script.string());
}

void fit_logged_supply(Station& station) {
    station.home.write("jig.toml", slurp(station.home / "jig.toml") + logged_supply(station.home));
}

void tells_of_vpp(const std::string& message) {
    CHECK_THAT(message, contains("VPP may be on") && contains("relay \\x1B[2Jwelded"));
    CHECK(message.find("VPP may be on") == message.rfind("VPP may be on"));
}

}  // namespace

TEST_CASE("supply: a socket takes no unit while VPP may be on, whatever else went wrong") {
    const auto [fault, exit_code] =
        each_row<std::string, int>({{"", 3}, {"weak-bit@1", 7}, {"removed-after-burn@1", 7}});
    const Words command = each_of({words("run job.toml --units 3 --yes --json --junit units.xml"),
                                   words("program-user-id --text L7000001 --yes --json")});
    CAPTURE(fault, command);
    Station station(Station::Kind::simulated);
    station.set_faults({fault});
    fit_logged_supply(station);
    station.home.write("jam-A", "");

    const Ran ran = station.command(command);
    CHECK(ran.exit_code == exit_code);
    tells_of_vpp(ran.json().at("error").at("message"));
    CHECK_THAT(ran.err, contains("VPP may be on") && contains("welded") && !contains("\033"));
    const Json records = station.records();
    REQUIRE(records.size() == 1);
    CHECK_THAT(records[0].dump(), contains("VPP may be on") && contains("welded"));
    if (command.front() == "run") {
        REQUIRE(ran.result().at("units").size() == 1);
        tells_of_vpp(ran.result().at("units")[0].at("error").at("message"));
        CHECK_THAT(slurp(station.home / "units.xml"), contains("VPP may be on"));
    }
}

TEST_CASE("supply: a gang's other sockets go on, and a worse unit does not hide that VPP may be on",
          "[gang]") {
    Station station(Station::Kind::simulated, 2);
    station.set_faults({"", "removed-after-burn@2"});
    fit_logged_supply(station);
    station.home.write("jam-A", "");

    const Ran ran = station.run_job({"--scan"}, "U1\nU2\nU3\nU4\n");
    CHECK(ran.exit_code == 7);
    CHECK(of_units(ran, "outcome") == Words{"station-error", "pass", "station-error", "unverified"});
    tells_of_vpp(ran.json().at("error").at("message"));
    CHECK_THAT(ran.json().at("error").at("message").get<std::string>(), contains("socket A: VPP may be on"));
    CHECK(std::ranges::count(lines_in(slurp(station.home / "calls-A")), "on") == 1);
}

TEST_CASE("supply: one that does not go off at the start may be on, and the module is left alone") {
    Station station(Station::Kind::simulated);
    fit_logged_supply(station);
    station.home.write("jam-A", "");
    station.home.write("calls-A", "on\n");

    const Ran ran = station.command(words(
        each_of<std::string>({"status --json", "doctor --json", "run job.toml --units 2 --yes --json"})));
    CHECK(ran.exit_code == 3);
    CHECK(cause_of(ran) == "vpp-command");
    tells_of_vpp(ran.json().at("error").at("message"));
    CHECK_FALSE(exists(station.module() / "events.log"));
}

TEST_CASE("supply: a command that ends before its first unit still says that VPP may be on") {
    Station station(Station::Kind::simulated);
    fit_logged_supply(station);
    station.home.write("jam-A", "");
    station.home.write("calls-A", "on\n");

    const auto [line, cause] = each_row<std::string, std::string>({
        {"run job.toml --json", "not-confirmed"},
        {"run job.toml --scan --yes --json", "interrupted"},
        {"program-user-id --text A1 --yes --ledger /dev/null --json", "ledger"},
    });
    const Ran ran = station.command(words(line));
    CHECK(cause_of(ran) == cause);
    tells_of_vpp(ran.json().at("warnings").at(0));
}

TEST_CASE("supply: a second epdflash that is refused touches neither the supply nor the trace") {
    const auto [jig, more, cause] = each_row<std::string, std::string, std::string>({
        {"sim", "", "adapter-busy"},
        {"sim", "--fixture copy.toml", "adapter-busy"},
        {"ft232h", "--fixture copy.toml", "adapter-busy"},
        {"ft232h", "--adapter 9-9", "adapter-missing"},
        {"ch341a", "--fixture copy.toml", "adapter-busy"},
        {"rpi-hat", "--fixture copy.toml", "adapter-busy"},
    });
    CAPTURE(jig, more);
    TempDir folder;
    std::string text;
    for (const std::string& line : lines_in(slurp(source_dir() / "fixtures" / (jig + ".toml")))) {
        text += line.starts_with("vpp") ? "" : line + "\n";
    }
    text += logged_supply(folder);
    Rig rig({.fixture = folder.write("jig.toml", text)});
    rig.home.write("copy.toml", text);
    rig.home.write("hold", "");
    const Process first(rig.launch(words("program-user-id --hex CAFE --yes --trace bus.log")));
    wait_until([&] { return exists(rig.home / "calls-A") && slurp(rig.home / "calls-A") == "off\non\n"; });
    const std::string trace = slurp(rig.home / "bus.log");

    Launch second = rig.launch(words("status --json --trace bus.log"));
    if (more.starts_with("--fixture")) {
        std::ranges::replace(second.arguments, (folder / "jig.toml").string(), std::string("copy.toml"));
    } else if (!more.empty()) {
        second.arguments.insert(second.arguments.end(), {words(more)[0], words(more)[1]});
    }
    CHECK(cause_of({run(second)}) == cause);
    CHECK(slurp(rig.home / "calls-A") == "off\non\n");
    CHECK(slurp(rig.home / "bus.log") == trace);
    remove(rig.home / "hold");
}

}  // namespace epd::test
