#include "core/operations/vcom.hpp"

#include <algorithm>
#include <cstdlib>

#include <fmt/core.h>

#include "core/operations/findings.hpp"
#include "core/operations/lut.hpp"
#include "core/otp/burn.hpp"
#include "core/sequences/analog.hpp"
#include "core/sequences/probes.hpp"

namespace epd {
namespace {

struct Sensing {
    std::chrono::seconds duration;
    VcomLimits limits;
    LutChoice lut;

    Sensing(const Setup& setup, const SenseOptions& options)
        : duration(options.duration),
          limits(vcom_limits(setup, options.min, options.max)),
          lut(choose_lut(setup, options.lut, std::nullopt, DisplayMode::full)) {
        // Modules with an SSD1607 often have no sensor, and so always use the same set.
        lut.needs_reading = setup.chip().has_internal_sensor;
    }

    /// Follows a reset, and leaves the clock on and the code in the VCOM register.
    [[nodiscard]] Registers measure(Unit& unit, const Drive& drive) const {
        sense_vcom(unit.link(), drive, duration);
        const Later<Registers> asked = ask_registers(unit.link());
        const Later<Bytes> lut_held =
            unit.otp.lut_answers() ? unit.link().ask(Op::read_lut, drive.lut.size()) : nullptr;
        check_sensing_witness(unit.link());
        if (lut_held && lut_held() != drive.lut) {
            throw unreliable_link("the LUT for VCOM sensing did not read back as written");
        }
        Registers sensed = asked();
        note_vcom(unit, sensed.vcom, limits);
        if (const Millivolts volts = vcom_volts(unit.chip(), sensed.vcom); !limits.contains(volts)) {
            throw Error(Outcome::fail, "vcom-out-of-limits",
                        fmt::format("the sensed VCOM of {} is outside the limits {}", to_string(volts),
                                    describe(limits)),
                        "reject the unit; if many fail, check the limits and the LUT used for sensing")
                .during("VCOM sensing");
        }
        return sensed;
    }
};

class ProgramVcom {
public:
    ProgramVcom(const Setup& setup, const ProgramVcomOptions& options)
        : burn_(options.burn),
          blind_(require_burn(setup, Feature::vcom_burn, options.burn)),
          sensing_(setup, options.sense),
          goal_{.limits = sensing_.limits, .may_use_spare = options.spare} {
        if (options.volts) {
            goal_.code = vcom_code(setup.chip(), *options.volts);
            if (!goal_.limits.contains(*options.volts)) {
                throw invalid(fmt::format("{} is outside the VCOM limits {}", to_string(*options.volts),
                                          describe(goal_.limits)),
                              "correct the value, or the limits");
            }
        } else if (blind_) {
            const VcomScale& scale = setup.chip().vcom;
            if (goal_.limits.min != scale.lowest || goal_.limits.max != scale.highest) {
                setup.require_readback("holding the sensed VCOM against limits");
            }
            if (!sensing_.lut.host) {
                throw invalid("sensing needs a LUT, and the module's own cannot be read over SPI",
                              "give one with --lut");
            }
        }
    }

    Plan plan(Unit& unit) const {
        unit.otp.confirm_chip(burn_.force_chip);
        const VcomPlan plan =
            blind_ ? VcomPlan{.burns = true, .slot = blind_slot(), .code = goal_.code} : decide(unit);
        note_vcom(unit, plan.code, goal_.limits);
        note_slot(unit, plan.slot);
        if (!plan.burns) {
            return {false,
                    {fmt::format("the OTP already holds a VCOM of {}",
                                 to_string(vcom_volts(unit.chip(), *plan.code)))}};
        }
        if (!plan.code && !sensing_.lut.is_one_set()) {
            // An earlier step of the job may be about to burn the waveform that sensing will use.
            LutChoice lut = sensing_.lut;
            if (!lut.host && unit.job.planned_waveform) {
                lut.host = Waveform{Waveform::Kind::image, *unit.job.planned_waveform};
            }
            // Only the OTP needs a reset to be read, and the run chooses its set afresh in any case.
            if (!lut.host) {
                unit.module.wake();
            }
            static_cast<void>(fetch_drive(unit, lut));
        }
        Plan text{.burns = true};
        text.lines.push_back(
            plan.code ? fmt::format("burn a VCOM of {} into the {} slot",
                                    to_string(vcom_volts(unit.chip(), *plan.code)), to_string(plan.slot))
                      : fmt::format("sense VCOM for {} s, and burn it into the {} slot if it is within {}",
                                    sensing_.duration.count(), to_string(plan.slot), describe(goal_.limits)));
        if (plan.slot == Slot::spare) {
            text.lines.emplace_back("the spare is the last slot: VCOM can never be changed again");
        }
        if (blind_) {
            text.lines.emplace_back(blind_warning);
        }
        text.lines.push_back(evidence_line(unit.chip(), Feature::vcom_burn));
        return text;
    }

    void run(Unit& unit) const {
        unit.otp.confirm_chip(burn_.force_chip);
        if (blind_) {
            run_blind(unit);
        }
        unit.module.wake();
        const Registers found = unit.otp.read_registers();
        const History history = history_of(unit, Field::vcom, Bytes{found.vcom}, burn_.resume);
        const VcomPlan plan = plan_vcom(unit.chip(), found, goal_, history);
        note_slot(unit, plan.slot);
        const std::uint8_t code = plan.burns ? carry_out(unit, plan) : found.vcom;
        note_vcom(unit, code, goal_.limits);
        settle(unit, history, Bytes{found.vcom}, Bytes{code});
    }

private:
    [[nodiscard]] Slot blind_slot() const { return goal_.may_use_spare ? Slot::spare : Slot::standard; }

    /// A good code that cannot become the sensed one, and is nearer to it than the datasheets' 100 mV step.
    [[nodiscard]] bool close_enough(const Chip& chip, std::uint8_t stored, std::uint8_t sensed) const {
        const Millivolts volts = vcom_volts(chip, stored);
        return goal_.limits.contains(volts) && std::abs(volts.value - vcom_volts(chip, sensed).value) < 100 &&
               !is_subset(Bytes{stored}, Bytes{sensed});
    }

    VcomPlan decide(Unit& unit) const {
        const Registers registers = unit.otp.known_registers();
        return plan_vcom(unit.chip(), registers, goal_,
                         history_of(unit, Field::vcom, Bytes{registers.vcom}, burn_.resume));
    }

    std::uint8_t sense_for(Unit& unit, const Drive& drive, Slot slot) const {
        const Registers sensed = sensing_.measure(unit, drive);
        // A command that was garbled into 0x37 would send the burn to the other slot.
        if (vcom_slot(unit.chip(), sensed) != slot) {
            throw unreliable_link("the selection of the VCOM slot changed during sensing");
        }
        return sensed.vcom;
    }

    std::uint8_t carry_out(Unit& unit, const VcomPlan& plan) const {
        const bool uses_up_slot = plan.select && plan.select->sets_bits();
        const std::uint8_t stored = unit.otp.known_registers().vcom;
        Drive drive;
        if (!plan.code) {
            drive = fetch_drive(unit, sensing_.lut);
            // The sequence selects before it senses, and a panel that is out of limits must use up nothing.
            if (uses_up_slot && sensing_.measure(unit, drive).vcom == stored) {
                note_slot(unit, vcom_slot(unit.chip(), unit.otp.known_registers()));
                return stored;  // the spare would only hold the same
            }
            if (uses_up_slot || !sensing_.lut.is_one_set()) {
                unit.module.wake();
            }
        }
        // A slot that is selected and still blank leaves the module with no VCOM at all.
        std::optional<Link::Deferral> deferral;
        if (uses_up_slot) {
            unit.link().check_interruption();
            deferral.emplace(unit.link());
        }
        if (plan.select) {
            burn_selection(unit, *plan.select);
        }
        const std::uint8_t present = unit.otp.known_registers().vcom;
        if (plan.code) {
            enable_clock(unit.link());
        }
        const std::uint8_t code = plan.code ? *plan.code : sense_for(unit, drive, plan.slot);
        // Resuming a job also comes by a VCOM that was finished, and no two sensings agree exactly.
        if (!plan.select && !plan.code && close_enough(unit.chip(), present, code)) {
            return present;
        }
        if (const auto data =
                once_selected(uses_up_slot, [&] { return plan_vcom_code(plan, present, code); })) {
            burn(unit, *data);
        }
        return code;
    }

    [[noreturn]] void run_blind(Unit& unit) const {
        const Drive drive = goal_.code ? Drive{} : fetch_drive(unit, sensing_.lut);
        burn_blind(
            unit,
            plan_blind(unit.chip(), Field::vcom, blind_slot(), goal_.code ? Bytes{*goal_.code} : Bytes{}),
            [&] {
                if (goal_.code) {
                    enable_clock(unit.link());
                } else {
                    sense_vcom(unit.link(), drive, sensing_.duration);
                }
            });
    }

    BurnOptions burn_;
    bool blind_;
    Sensing sensing_;
    VcomGoal goal_;
};

}  // namespace

std::string describe(const VcomLimits& limits) {
    return fmt::format("{} to {}", to_string(limits.min), to_string(limits.max));
}

VcomLimits vcom_limits(const Setup& setup, std::optional<Millivolts> min, std::optional<Millivolts> max) {
    const VcomLimits& profile = setup.panel().vcom_limits;
    const VcomLimits limits{min.value_or(profile.min), max.value_or(profile.max)};
    const VcomScale& scale = setup.chip().vcom;
    // A code outside the chip's table is never good, whatever the limits say.
    const VcomLimits usable{std::max(limits.min, scale.lowest), std::min(limits.max, scale.highest)};
    if (usable.min > usable.max || limits.max > Millivolts{0}) {
        throw invalid(fmt::format("the VCOM limits {} are not a range within {}'s {}", describe(limits),
                                  setup.chip().title, describe({scale.lowest, scale.highest})),
                      "the limits are signed volts, the more negative one first: --min -2.5 --max -1.0");
    }
    return usable;
}

Operation vcom_sense(const Setup& setup, const SenseOptions& options) {
    setup.require(Feature::vcom_sensing);
    setup.require_readback("VCOM sensing");
    return {.run = [sensing = Sensing(setup, options)](Unit& unit) {
        unit.module.wake();
        static_cast<void>(sensing.measure(unit, fetch_drive(unit, sensing.lut)));
        disable_clock(unit.link());
    }};
}

Operation program_vcom(const Setup& setup, const ProgramVcomOptions& options) {
    return burning_operation(ProgramVcom(setup, options));
}

}  // namespace epd
