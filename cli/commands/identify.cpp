// `identify`, which finds the chip of a module that has no profile yet.

#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/commands/all.hpp"
#include "cli/single_unit.hpp"
#include "cli/unknown_module.hpp"
#include "core/operations/read_otp.hpp"

namespace epd::cli {
namespace {

std::vector<std::string> panels_with(const std::vector<const Chip*>& chips) {
    InputFiles files;
    std::vector<std::string> panels;
    for (const std::string_view name : shipped_panel_names()) {
        if (std::ranges::count(chips, load_panel(files, name).chip) > 0) {
            panels.emplace_back(name);
        }
    }
    return panels;
}

void describe_chip(const Identification& found, Reply& reply) {
    const Chip* chip = found.chip();
    std::vector<std::string> names(found.candidates.size());
    std::ranges::transform(found.candidates, names.begin(), &Chip::name);
    const std::vector<std::string> panels = panels_with(found.candidates);
    reply.chip = chip != nullptr ? chip->name : "";
    reply.add({"chip", chip != nullptr ? Value{reply.chip} : Value{}, "Chip",
               std::string(chip != nullptr ? chip->title : "cannot be told")});
    reply.add({"candidates", names, chip != nullptr || names.empty() ? "" : "Candidates",
               titles_of(found.candidates)});
    reply.add({"panels", panels, panels.empty() ? "" : "Panels that fit",
               fmt::format("{}", fmt::join(panels, ", "))});
    if (!found.replies) {
        reply.warn(
            "the module obeys and gives no reply: these chips cannot over SPI, and no chip can if SDA is not "
            "wired back, as with a HAT on a Pi 5, or if it replies on an SDO pin that is not joined to SDI; "
            "'epdflash doctor' checks the wires");
    } else if (names.empty()) {
        reply.warn("the chip answers as Solomon's do, but its RAM and LUT fit none that epdflash knows");
    } else if (chip == nullptr) {
        reply.warn(
            "this chip does not show what tells these apart; the module's part number "
            "decides");
    }
}

struct IdentifyCommand : Command {
    IdentifyCommand()
        : Command(
              {.name = "identify",
               .summary =
                   "Find which chip a module has, and what its OTP holds; needs no panel, and burns nothing",
               .examples = {"--fixture ft232h identify"}}) {}

    void run(const GlobalOptions& globals, Reply& reply) const override {
        InputFiles files = reply.input_files();
        const Fixture fixture = fixture_with_modules(globals, reply);
        const auto named = globals.panel.get();
        const Chip* expected = named ? load_panel(files, *named).chip : nullptr;
        reply.result() = {{"chip", nullptr}, {"candidates", Json::array()}, {"panels", Json::array()}};
        const Identification found = identify_module(globals, fixture, reply);
        describe_chip(found, reply);
        if (expected != nullptr && std::ranges::count(found.candidates, expected) == 0 && found.replies) {
            reply.warn(fmt::format("panel '{}' has an {}, which this is not", *named, expected->title));
        }
        if (!found.replies || found.candidates.empty() || !found.candidates.front()->has(Feature::pixels)) {
            return;
        }
        const Setup setup = setup_for(*found.candidates.front(), fixture);
        run_step({.name = "identify",
                  .operation = found.chip() != nullptr ? read_otp(setup, {}) : read_common_otp()},
                 setup, "", globals, reply);
    }
};

}  // namespace

std::unique_ptr<Command> identify_command() {
    return std::make_unique<IdentifyCommand>();
}

}  // namespace epd::cli
