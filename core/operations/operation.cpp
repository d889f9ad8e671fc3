#include "core/operations/operation.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/otp/unit.hpp"

namespace epd {

Plan pair_plan(const Plan& first, const Plan& second) {
    const auto has = [](const Plan& plan, const std::string& line) {
        return std::ranges::count(plan.lines, line) > 0;
    };
    Plan both{first.burns || second.burns, {"on each chip of the pair, unless a line names one:"}};
    for (const std::string& line : first.lines) {
        both.lines.push_back(has(second, line) ? line : "first chip: " + line);
    }
    for (const std::string& line : second.lines) {
        if (!has(first, line)) {
            both.lines.push_back("second chip: " + line);
        }
    }
    if (second.burns) {
        both.lines.emplace_back(
            "evidence for the pair: derived (no datasheet burns a second chip, and its BUSY "
            "is not wired, so its burn is timed)");
    }
    return both;
}

Operation on_pair_chip(const Setup& setup, Target chip, Operation operation) {
    const Panel& panel = setup.panel();
    if (chip == Target::second && panel.chips == 1) {
        throw invalid(fmt::format("panel '{}' has one chip, so there is no second", panel.name),
                      "leave out --pair-chip, or give a panel with chips = 2");
    }
    if (chip == Target::second && (panel.wiring.pair_by_opcode || !setup.chip().has(Feature::pixels))) {
        throw unsupported(
            fmt::format("the second chip of panel '{}' has no chip select of its own", panel.name),
            panel.wiring.pair_by_opcode
                ? "leave out --pair-chip; raw writes to that chip with 80 added to the opcode"
                : "leave out --pair-chip; raw reaches that chip with 20 added to the register");
    }
    operation.run = [chip, run = std::move(operation.run)](Unit& unit) {
        const Link::Focus focus(unit.link(), chip);
        run(unit);
    };
    return operation;
}

bool require_burn(const Setup& setup, Feature feature, const BurnOptions& options) {
    setup.require(feature);
    if (setup.panel().wiring.pair_by_opcode) {
        throw unsupported(fmt::format("the two chips of panel '{}' share a chip select, so a burn could "
                                      "reach both, and only one can be read",
                                      setup.panel().name),
                          "a pair is burned only where each chip has a chip select of its own; status, "
                          "read-otp and draw work");
    }
    const bool write_only = !setup.chip().readable_over(setup.bus().kind);
    if (!write_only || !options.assume_blank) {
        try {
            setup.require_readback("a safe burn");
        } catch (const Error& error) {
            throw write_only
                ? unsupported(error.what(), error.hint() + "; or give --assume-blank to burn unverified")
                : error;
        }
    }
    setup.require_vpp();
    return write_only;
}

std::vector<std::string> burn_warnings(const Setup& setup) {
    if (std::ranges::count(setup.panel().extra_init, Op::write_options, &Instruction::op) == 0) {
        return {};
    }
    return {fmt::format("the 0x37 in the profile's init is not burned, and is sent only to draw{}",
                        setup.chip().has(Feature::display_modes)
                            ? "; a bank's modes, --mode2-sets and --ping-pong say what is burned"
                            : "")};
}

void add_evidence(Plan& plan, Unit& unit, Feature feature, std::string_view departure) {
    const Setup& setup = unit.setup();
    const Chip& chip = setup.chip();
    if (const auto& identity = unit.link().chip_state().identity(); identity && !identity->doubt.empty()) {
        plan.lines.push_back("warning: " + identity->doubt);
    }
    const bool late = setup.fixture().vpp_order == VppOrder::late;
    plan.lines.emplace_back(late ? "VPP order: late (on for each burn command alone)"
                                 : "VPP order: datasheet (on from before the reset)");
    if (departure.empty() && !setup.readable()) {
        departure = "nothing is read";
    } else if (departure.empty() && late) {
        departure = "VPP goes on later than printed";
    }
    const std::string source = fmt::format("{} rev {}", chip.title, chip.revision);
    if (chip.evidence(feature) != Evidence::datasheet) {
        plan.lines.push_back(fmt::format("evidence: {} ({} gives no sequence for this)",
                                         to_string(chip.evidence(feature)), source));
    } else if (!departure.empty()) {
        plan.lines.push_back(fmt::format("evidence: derived (from {}, but {})", source, departure));
    } else {
        plan.lines.push_back(fmt::format("evidence: datasheet ({})", source));
    }
}

}  // namespace epd
