#include <algorithm>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "transports/sim/module.hpp"
#include "transports/sim/sim_bus.hpp"

namespace epd::sim {

void check_spec(const ModuleSpec& spec) {
    const Facts& facts = facts_of(spec.chip);
    if (!spec.host_chip.empty()) {
        static_cast<void>(facts_of(spec.host_chip));
    }
    static_cast<void>(Traits(spec.traits));
    const std::vector<FaultEntry> faults = parse_faults(spec.faults);
    if (facts.is(Generation::segment) &&
        std::ranges::count(faults, Fault::wrong_bus_mode, &FaultEntry::fault) > 0) {
        throw invalid(fmt::format("{} has one bus, so it cannot have the fault wrong-bus-mode", facts.name),
                      "leave that fault out");
    }
    if (spec.chips != 1 && spec.chips != 2) {
        throw invalid(fmt::format("a module cannot have {} chips", spec.chips), "use one chip, or a pair");
    }
    if (spec.speed < 1) {
        throw invalid(fmt::format("the simulator cannot run at speed {}", spec.speed), "use 1 or more");
    }
    const auto within = [](int value, int least, int most) { return least <= value && value <= most; };
    if (!within(spec.glass.width, 0, 2 * most_sources) || !within(spec.first_width, 0, most_sources) ||
        !within(spec.glass.height, spec.glass.width > 0 ? 1 : 0, most_gates) ||
        !within(spec.source_offset, 0, spec.glass.width > 0 ? most_sources : facts.sources - 1)) {
        throw invalid(fmt::format("no chip drives a glass of {}x{} from source {}", spec.glass.width,
                                  spec.glass.height, spec.source_offset),
                      "check the panel's size and source offset");
    }
    StateFolder::check(spec.state, facts);
}

}  // namespace epd::sim
