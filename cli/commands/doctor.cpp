// `doctor`, which checks a jig wire by wire.

#include "core/operations/doctor/doctor.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <sys/utsname.h>

#include "cli/commands/all.hpp"
#include "cli/unknown_module.hpp"

namespace epd::cli {
namespace {

JigReport examine(const GlobalOptions& globals, const Setup& setup, Reply& reply) {
    JigReport report;
    examine_socket(globals, setup, reply, [&](const JigUnderTest& jig) { report = check_jig(jig); });
    return report;
}

const Chip& first_guess(const GlobalOptions& globals, const Fixture& fixture, Reply& reply) {
    try {
        if (const Identification found = identify_module(globals, fixture, reply);
            found.replies && !found.candidates.empty()) {
            return *found.candidates.front();
        }
    } catch (const Error&) {
        // The examination meets the same, and finds the wire.
    }
    return stand_in_chip(fixture.bus);
}

/// With no panel given, starts from the chip that seems to be there, and goes on with another if that
/// answers.
JigReport examine_any_chip(const GlobalOptions& globals, const Fixture& fixture, Reply& reply) {
    const Chip* guess = &first_guess(globals, fixture, reply);
    JigReport report = examine(globals, setup_for(*guess, fixture), reply);
    if (report.chip != nullptr && report.chip != guess) {
        report = examine(globals, setup_for(*report.chip, fixture), reply);
    }
    reply.chip = report.chip != nullptr ? report.chip->name : "";
    return report;
}

void describe_station(const Fixture& fixture, Json& result) {
    utsname system{};
    ::uname(&system);
    result["version"] = version();
    result["system"] = fmt::format("{} {} {}", &system.sysname[0], &system.release[0], &system.machine[0]);
    result["fixture"] = {{"name", fixture.name},
                         {"adapter", adapter_names.at(static_cast<std::size_t>(fixture.adapter))},
                         {"bus", fixture.bus_given ? Json(to_string(fixture.bus)) : Json(nullptr)},
                         {"vpp", vpp_mode_names.at(static_cast<std::size_t>(fixture.vpp))}};
}

struct DoctorCommand : Command {
    DoctorCommand()
        : Command({.name = "doctor",
                   .summary = "Check a jig wire by wire, and find which chip answers; burns nothing",
                   .examples = {"--fixture ft232h doctor",
                                "--panel gdey0213b74 --fixture ft232h doctor --json"}}) {}

    void run(const GlobalOptions& globals, Reply& reply) const override {
        InputFiles files = reply.input_files();
        const Fixture fixture =
            globals.panel.given() ? fixture_from(globals, reply) : fixture_with_modules(globals, reply);
        const JigReport report =
            globals.panel.given() ? examine(globals, Setup(panel_from(globals, files, reply), fixture), reply)
                                  : examine_any_chip(globals, fixture, reply);
        describe_station(fixture, reply.result());
        reply.result()["chip_found"] = report.chip != nullptr ? Json(report.chip->name) : Json(nullptr);
        reply.result()["traits"] = report.traits;
        std::vector<std::vector<std::string>> rows;
        for (const Check& check : report.checks) {
            reply.result()["checks"].push_back(
                {{"name", check.name},
                 {"result", to_string(check.result)},
                 {"detail", check.detail},
                 {"wire", check.wire.empty() ? Json(nullptr) : Json(check.wire)}});
            rows.push_back(
                {std::string(check.result == Check::Result::fail ? "FAIL" : to_string(check.result)),
                 check.name,
                 check.wire.empty() ? check.detail
                                    : fmt::format("{} (look at {})", check.detail, check.wire)});
        }
        reply.say_table(rows);
        if (report.error) {
            throw Error(*report.error);
        }
    }
};

}  // namespace

std::unique_ptr<Command> doctor_command() {
    return std::make_unique<DoctorCommand>();
}

}  // namespace epd::cli
