#include "core/operations/waveform.hpp"

#include <fmt/core.h>

#include "core/operations/findings.hpp"
#include "core/otp/burn.hpp"
#include "core/waveform/image.hpp"
#include "core/waveform/lint.hpp"

namespace epd {
namespace {

class ProgramWaveform {
public:
    ProgramWaveform(const Setup& setup, const ProgramWaveformOptions& options)
        : options_(options),
          blind_(require_burn(setup, Feature::waveform_burn, options.burn)),
          sha256_(sha256(options.image.bytes)) {
        const Chip& chip = setup.chip();
        if (options.spare && chip.options.waveform_spare == 0) {
            throw unsupported(fmt::format("{} has no spare waveform bank", chip.title),
                              "leave out --spare; only SSD1607 has one");
        }
        if (setup.panel().chips > 1) {
            throw unsupported(
                "no datasheet says how to burn the waveforms of a cascaded pair",
                "burn the master with a one-chip profile; draw then gives its waveform to both chips");
        }
        if (is_blank(image())) {
            throw invalid("the waveform image is all zeros, which is what a blank module holds",
                          "check that this is the right file, and not a dump of a blank module");
        }
        warnings_ = lint_image(chip, image());
    }

    Plan plan(Unit& unit) const {
        unit.scribe.note({"sha256", sha256_, "SHA-256", sha256_});
        note_crc(unit, std::nullopt);
        for (const std::string& warning : warnings_) {
            unit.scribe.warn(warning);
        }
        const bool just_reset = unit.otp.confirm_chip(options_.burn.force_chip);
        unit.job.planned_waveform = options_.image.bytes;
        WaveformPlan plan{.slot = blind_slot()};
        if (!blind_) {
            const Comparison found = look(unit, just_reset);
            plan = decide(unit, found, history(unit, found));
        }
        note_bank(unit, plan.slot);
        if (!blind_ && !plan.select && !plan.data) {
            return already_there(unit);
        }
        const std::size_t sets = sets_in_use(unit.chip(), image()).size();
        const bool finishes = plan.data && !is_blank(plan.data->before());
        Plan text{true,
                  {fmt::format("{} {} waveform {} ({} bytes, SHA-256 {}){}",
                               finishes ? "finish the cut-short burn of" : "burn", sets,
                               sets == 1 ? "set" : "sets", image().size(), sha256_.substr(0, 16),
                               plan.slot == Slot::spare ? " into the spare bank, which is the last" : "")}};
        text.lines.insert(text.lines.end(), options_.image.notes.begin(), options_.image.notes.end());
        if (blind_) {
            text.lines.emplace_back(blind_warning);
        }
        text.lines.push_back(evidence_line(unit.chip(), Feature::waveform_burn));
        return text;
    }

    void run(Unit& unit) const {
        const bool just_reset = unit.otp.confirm_chip(options_.burn.force_chip);
        if (blind_) {
            burn_blind(unit, plan_blind(unit.chip(), Field::waveform, blind_slot(), image()));
        }
        const Comparison found = look(unit, just_reset);
        const History earlier = history(unit, found);
        carry_out(unit, decide(unit, found, earlier));
        settle(unit, earlier, found.found, image());
        note_not_compared(unit, image());
        if (unit.chip().has(Feature::crc)) {
            unit.module.wake();
            note_crc(unit, unit.otp.read_crc());
        }
    }

private:
    [[nodiscard]] ByteView image() const { return options_.image.bytes; }
    [[nodiscard]] Slot blind_slot() const { return options_.spare ? Slot::spare : Slot::standard; }

    History history(Unit& unit, const Comparison& present) const {
        return history_of(unit, Field::waveform, present.found, options_.burn.resume);
    }

    Plan already_there(Unit& unit) const {
        if (unit.chip().has(Feature::waveform_dump)) {
            return {false, {"the OTP already holds this waveform image"}};
        }
        if (options_.spare) {
            unit.scribe.warn(
                "--spare was not used: an image that differs only where it cannot be read counts as the "
                "same");
        }
        return {false, {"the OTP already holds this waveform image, as far as it can be read"}};
    }

    static void note_bank(Unit& unit, Slot slot) {
        if (unit.chip().options.waveform_spare != 0) {
            note_slot(unit, slot);
        }
    }

    Comparison look(Unit& unit, bool just_reset) const {
        if (const auto& known = unit.otp.known_waveform()) {
            return {*known, describe_differences(unit.chip(), *known, image())};
        }
        if (!just_reset) {
            unit.module.wake();
        }
        return unit.otp.examine_waveform(image());
    }

    WaveformPlan decide(Unit& unit, const Comparison& present, const History& history) const {
        return plan_waveform(unit.chip(), unit.otp.known_registers(), present, image(), options_.spare,
                             history);
    }

    void carry_out(Unit& unit, WaveformPlan plan) const {
        note_bank(unit, plan.slot);
        // A slot that is marked as used and still blank is worth less than either.
        std::optional<Link::Deferral> deferral;
        if (plan.select) {
            unit.module.wake();
            deferral.emplace(unit.link());
            burn_selection(unit, *plan.select);
            const Comparison slot = unit.otp.examine_waveform(image());
            plan = once_selected(true, [&] {
                return plan_waveform(unit.chip(), unit.otp.known_registers(), slot, image(), false,
                                     {.resume = is_blank(slot.found)});
            });
        }
        if (plan.data) {
            unit.module.wake();
            burn(unit, *plan.data);
        }
    }

    ProgramWaveformOptions options_;
    bool blind_;
    std::string sha256_;
    std::vector<std::string> warnings_;
};

}  // namespace

Operation program_waveform(const Setup& setup, const ProgramWaveformOptions& options) {
    return burning_operation(ProgramWaveform(setup, options));
}

}  // namespace epd
