#include "core/operations/vcom.hpp"

#include <cstdlib>

#include <fmt/core.h>

#include "core/operations/findings.hpp"
#include "core/otp/burn/burn.hpp"
#include "core/sequences/analog.hpp"
#include "core/waveform/set_vcom.hpp"

namespace epd {
namespace {

class ProgramVcom {
public:
    ProgramVcom(const Setup& setup, const ProgramVcomOptions& options)
        : burn_(options.burn),
          blind_(require_burn(setup, Feature::vcom_burn, options.burn)),
          sensing_(setup, options.sense),
          goal_{.limits = sensing_.limits, .may_use_spare = options.spare} {
        if (options.spare && setup.chip().options.vcom_spare == 0) {
            throw unsupported(
                fmt::format("the datasheet of {} documents no spare VCOM slot", setup.chip().title),
                "leave out --spare");
        }
        if (options.volts) {
            goal_.code = sensing_.fixed_code(setup.chip(), *options.volts);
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
        const bool just_reset = unit.otp.confirm_chip();
        const VcomPlan plan =
            blind_ ? VcomPlan{.burns = true, .slot = blind_slot(), .code = goal_.code} : decide(unit);
        note_vcom(unit, plan.code, goal_.limits);
        note_vcom_in_use(unit, std::nullopt);
        note_slot(unit, plan.slot);
        // The waveform that an earlier step of the job is to burn will decide it.
        if (!blind_ && !unit.job.planned_waveform) {
            if (!just_reset && vcom_offset(unit.chip())) {
                unit.module.wake();
            }
            note_vcom_in_use(unit, read_vcom_in_use(unit));
        }
        if (plan.burns) {
            return describe_burn(unit, plan);
        }
        if (missing_mark(unit, Field::vcom)) {
            return {true, {"mark the VCOM slot as used, which an earlier burn failed to do"}};
        }
        return {false,
                {fmt::format("the OTP already holds a VCOM of {}",
                             to_string(vcom_volts(unit.chip(), *plan.code)))}};
    }

    void run(Unit& unit) const {
        unit.otp.confirm_chip();
        if (blind_) {
            run_blind(unit);
        }
        const Registers found = unit.otp.wake_and_ask_registers()();
        const History history = history_of(unit, Field::vcom, Bytes{found.vcom}, burn_.resume);
        const VcomPlan plan = plan_vcom(unit.chip(), found, goal_, history);
        note_slot(unit, plan.slot);
        if (plan.burns) {
            carry_out(unit, plan);
        } else if (const auto mark = missing_mark(unit, Field::vcom)) {
            burn_selection(unit, *mark);
        }
        const std::uint8_t code = unit.otp.known_registers().vcom;
        note_vcom(unit, code, goal_.limits);
        settle(unit, history, Bytes{found.vcom}, Bytes{code});
        // Where the verdict had to load a set, the VCOM register no longer shows the burned value.
        if (plan.burns && vcom_offset(unit.chip()) && !unit.otp.waveform().dumps()) {
            unit.module.wake();
        }
        note_vcom_in_use(unit, read_vcom_in_use(unit));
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

    /// So that a module with no set to sense with is refused before anything is burned.
    void check_lut(Unit& unit) const {
        if (sensing_.lut.is_one_set()) {
            return;
        }
        // An earlier step of the job may be about to burn the waveform that sensing will use.
        const LutChoice lut = lut_for(unit);
        if (!lut.host) {
            unit.module.wake();
        }
        static_cast<void>(fetch_drive(unit, lut));
    }

    [[nodiscard]] LutChoice lut_for(const Unit& unit) const {
        LutChoice lut = sensing_.lut;
        if (!lut.host && unit.job.planned_waveform) {
            lut.host = Waveform{.kind = Waveform::Kind::image,
                                .bytes = *unit.job.planned_waveform,
                                .modes = unit.job.planned_modes};
        }
        return lut;
    }

    Plan describe_burn(Unit& unit, const VcomPlan& plan) const {
        const Chip& chip = unit.chip();
        const std::string_view slot = to_string(plan.slot);
        const bool senses = !plan.code && !unit.job.waveform_senses;
        Plan text{.burns = true};
        if (senses) {
            check_lut(unit);
            text.lines.push_back(
                fmt::format("sense VCOM for {} s, and burn it into the {} slot if it is within {}",
                            sensing_.duration.count(), slot, describe(goal_.limits)));
        } else if (plan.code) {
            text.lines.push_back(fmt::format("burn a VCOM of {} into the {} slot",
                                             to_string(vcom_volts(chip, *plan.code)), slot));
        } else {
            text.lines.push_back(
                fmt::format("burn the VCOM of the waveform sets into the {} slot if it is within {}", slot,
                            describe(goal_.limits)));
        }
        if (vcom_offset(chip) && !unit.job.waveform_senses) {
            text.lines.emplace_back("firmware that loads a set from the OTP uses that set's VCOM instead");
        }
        if (plan.slot == Slot::spare) {
            text.lines.emplace_back("the spare is the last slot: VCOM can never be changed again");
        }
        if (blind_) {
            text.lines.emplace_back(blind_warning);
        }
        add_evidence(text, unit, Feature::vcom_burn, senses ? "" : "0x2C takes the place of sensing");
        return text;
    }

    /// Follows a reset, and ends with one.
    void carry_out(Unit& unit, const VcomPlan& plan) const {
        const bool uses_up_slot = plan.select && plan.select->sets_bits();
        const Registers before = unit.otp.known_registers();
        std::optional<std::uint8_t> known = plan.code;
        if (const auto& sensed = unit.job.sensed; !known && sensed && sensed->in_sets) {
            known = sensed->code;
            sensing_.judge(unit, *known);
        }
        const Drive drive = known ? Drive{} : fetch_drive(unit, lut_for(unit));
        // The table selects before it senses, and a panel that is out of limits must use up nothing.
        if (uses_up_slot && !plan.code && (known ? *known : sensing_.sense(unit, drive)) == before.vcom) {
            note_slot(unit, vcom_slot(unit.chip(), before));
            unit.module.wake();
            return;  // the spare would only hold the same
        }
        // A slot that is selected and still blank leaves the module with no VCOM at all.
        std::optional<Link::Deferral> deferral;
        if (plan.slot != vcom_slot(unit.chip(), before)) {
            unit.link().check_interruption();
            deferral.emplace(unit.link());
            burn_selection(unit, *plan.select);
        }
        const std::uint8_t present = unit.otp.known_registers().vcom;
        burn_vcom(unit, [&]() -> std::optional<Burn> {
            const std::uint8_t code = known ? *known : sense_for(unit, drive, plan.slot);
            // Resuming a job also comes by a VCOM that was finished, and no two sensings agree exactly.
            if (!plan.select && !plan.code && close_enough(unit.chip(), present, code)) {
                return std::nullopt;
            }
            return once_selected(uses_up_slot, [&] { return plan_vcom_code(plan, present, code); });
        });
    }

    [[noreturn]] void run_blind(Unit& unit) const {
        unit.module.wake();
        const Drive drive = goal_.code ? Drive{} : fetch_drive(unit, sensing_.lut);
        burn_blind(
            unit,
            plan_blind(unit.chip(), Field::vcom, blind_slot(), goal_.code ? Bytes{*goal_.code} : Bytes{}),
            [&] {
                if (!goal_.code) {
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

Operation vcom_sense(const Setup& setup, const SenseOptions& options) {
    setup.require(Feature::vcom_sensing);
    setup.require_readback("VCOM sensing");
    return {.run = [sensing = Sensing(setup, options)](Unit& unit) {
        unit.otp.wake_checked();
        sensing.sense(unit, fetch_drive(unit, sensing.lut));
    }};
}

Operation program_vcom(const Setup& setup, const ProgramVcomOptions& options) {
    return burning_operation(ProgramVcom(setup, options), {Field::vcom, Field::options});
}

}  // namespace epd
