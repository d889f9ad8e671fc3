#include "core/operations/waveform.hpp"

#include <fmt/core.h>

#include "core/operations/findings.hpp"
#include "core/operations/golden_crc.hpp"
#include "core/otp/burn/burn.hpp"
#include "core/otp/pair.hpp"
#include "core/waveform/image.hpp"

namespace epd {
namespace {

/// What a unit holds, and what is to be done about it.
struct Look {
    /// Nothing on a chip whose waveform cannot be read. Only then is the CRC read.
    std::optional<WaveformReading> reading;
    std::optional<Bytes> crc;
    /// Nothing while its VCOM is still to be sensed.
    std::optional<Bytes> image;
    Comparison present;
    History history;
    WaveformPlan plan;
    /// Comes before the sets, so that they are verified in the modes that will load them.
    std::optional<Burn> modes;
};

/// The chip's CRC, to tell whether the OTP has changed. Empty if it gives none.
Bytes fingerprint(WaveformReadings& otp) {
    const ChipCrc crc = otp.read_crc();
    return crc.value.value_or(Bytes(crc.zero ? 2 : 0));
}

constexpr std::string_view modes_departure = "the display modes are burned by the start of its VCOM table";

class ProgramWaveform {
public:
    ProgramWaveform(const Setup& setup, const ProgramWaveformOptions& options)
        : options_(options),
          blind_(require_burn(setup, Feature::waveform_burn, options.burn)),
          goal_(setup, options.image, options.vcom) {
        const Chip& chip = setup.chip();
        if (options.spare && chip.options.waveform_spare == 0) {
            throw unsupported(
                fmt::format("{} has no spare waveform bank", chip.title),
                "leave out --spare; of the chips whose waveform can be burned, only SSD1607 has one");
        }
        if (setup.panel().chips > 1 && blind_) {
            setup.require_readback("burning the waveform of a pair");
        }
        if (is_blank(options.image.bytes)) {
            throw invalid("the waveform image is all zeros, which is what a blank module holds",
                          "check that this is the right file, and not a dump of a blank module");
        }
        if (goal_.senses() && (options.burn.assume_blank || options.expected_crc)) {
            throw invalid(
                fmt::format("--vcom sensed gives each unit an image of its own, so it cannot go with {}",
                            options.expected_crc ? "--expect-crc" : "--assume-blank"),
                "give a fixed value, such as --vcom -1.8, for a chip whose waveform cannot be read");
        }
        if (options.expected_crc) {
            check_golden_crc(setup, options.expected_crc);
        }
        warnings_ = goal_.warnings(chip);
    }

    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

    Plan plan(Unit& unit) const {
        note_image(unit, goal_.senses() ? std::nullopt : std::optional{goal_.bank()});
        note_crc(unit, std::nullopt);
        goal_.note_given(unit);
        note_modes(unit, goal_.modes());
        for (const std::string& warning : warnings_) {
            unit.recorder.warn(warning);
        }
        const bool just_reset = unit.otp.confirm_chip();
        unit.job.planned_waveform = goal_.bank();
        unit.job.planned_modes = goal_.modes();
        unit.job.waveform_senses = goal_.senses();
        note_method(unit, Method::none);
        const Look found = blind_ ? Look{.image = goal_.bank(), .plan{blind_slot()}} : look(unit, just_reset);
        Plan text = plan_chip(unit, found);
        if (reaches_second_chip(unit)) {
            on_second_chip(unit, [&] { text = pair_plan(text, plan_chip(unit, look(unit, true, &found))); });
        }
        return text;
    }

    void run(Unit& unit) const {
        const bool just_reset = unit.otp.confirm_chip();
        if (blind_) {
            burn_blind(unit, plan_blind(unit.chip(), Field::waveform, blind_slot(), goal_.bank()));
        }
        Look found = look(unit, just_reset);
        if (!found.image) {
            unit.module.wake();
            found.image = goal_.sense(unit);
            decide(unit, found);
        }
        // A pair with one chip burned draws half its glass.
        std::optional<Link::Deferral> deferral;
        if (reaches_second_chip(unit)) {
            unit.link().check_interruption();
            deferral.emplace(unit.link());
        }
        bool verified = true;
        burn_each_chip(
            unit, [&] { verified = program_chip(unit, found); },
            [&] { verified = program_chip(unit, look(unit, true, &found)) && verified; });
        if (!verified) {
            throw Error(
                Outcome::unverified, Cause::unverified,
                "the burn of the waveform was sent, and this chip cannot show its waveform OTP",
                found.crc && !options_.expected_crc
                    ? "if the unit draws well after a power cycle, make it the golden unit: give its CRC "
                      "to --expect-crc from now on"
                    : "quarantine the unit until it has been seen to draw well after a power cycle");
        }
    }

private:
    Plan plan_chip(Unit& unit, const Look& found) const {
        if (found.reading && options_.expected_crc) {
            static_cast<void>(crc_before(unit));
        }
        note_bank(unit, found.plan.slot);
        if (!blind_ && !goal_.modes().mode_2_sets) {
            check_layouts(unit, goal_.bank(), unit.otp.known_registers());
            if (found.plan.data) {
                goal_.check_marked_sets(unit, unit.otp.known_registers().modes(unit.chip()));
            }
        }
        if (blind_ || found.plan.select || found.plan.data) {
            return describe_burn(unit, found);
        }
        Plan text = already_there(unit, found);
        if (goal_.modes().stated()) {
            text.lines.push_back(describe_modes(unit.chip(), found));
        }
        if (found.modes) {
            text.burns = true;
            add_evidence(text, unit, Feature::display_modes, modes_departure);
        }
        return text;
    }

    /// False if a burn was sent that nothing can verify.
    bool program_chip(Unit& unit, const Look& found) const {
        const Bytes& image = found.image.value();
        if (!carry_out(unit, found)) {
            return false;
        }
        settle(unit, found.history, found.present.found, image);
        if (!found.reading) {
            return true;
        }
        const auto latest = unit.otp.waveform().known(image, unit.otp.known_registers());
        note_not_compared(unit, latest.value_or(*found.reading), image);
        if (options_.expected_crc) {
            require_crc(unit, options_.expected_crc, "--expect-crc");
        } else if (unit.chip().has(Feature::crc)) {
            note_crc(unit, unit.otp.waveform().read_crc(std::nullopt, true).value);
        }
        return true;
    }

    [[nodiscard]] Slot blind_slot() const { return options_.spare ? Slot::spare : Slot::standard; }

    static void note_image(Unit& unit, const std::optional<Bytes>& image) {
        const std::string digest = image ? sha256(*image) : "";
        unit.recorder.note(image ? Finding{"sha256", digest, "SHA-256", digest} : Finding{"sha256"});
    }

    static void note_bank(Unit& unit, Slot slot) {
        if (unit.chip().options.waveform_spare != 0) {
            note_slot(unit, slot);
        }
    }

    /// Refuses an --expect-crc that could not be checked after the burn.
    std::optional<Bytes> crc_before(Unit& unit) const {
        const ChipCrc crc = unit.otp.waveform().read_crc(options_.expected_crc);
        if (options_.expected_crc && !crc.value && !crc.zero) {
            throw no_crc("--expect-crc");
        }
        return crc.value;
    }

    /// The second chip of a pair is to hold the image of the `first`, sensed VCOM included.
    Look look(Unit& unit, bool just_reset, const Look* first = nullptr) const {
        WaveformReadings& otp = unit.otp.waveform();
        const Registers registers = unit.otp.known_registers();
        Look found{.reading = otp.known(goal_.bank(), registers)};
        if (!found.reading) {
            if (!just_reset) {
                unit.module.wake();
            }
            found.reading = otp.examine(goal_.bank(), registers);
            if (found.reading && found.reading->blank() && !otp.dumps() && unit.chip().has(Feature::crc)) {
                otp.note_unseen_crc(fingerprint(otp));
            }
        }
        if (found.reading) {
            note_method(unit, otp.method());
            found.image =
                first != nullptr ? first->image : goal_.recall(unit, *found.reading, options_.burn.resume);
        } else {
            look_by_crc(unit, found);
        }
        decide(unit, found);
        return found;
    }

    void look_by_crc(Unit& unit, Look& found) const {
        found.image = goal_.bank();
        found.crc = unit.chip().has(Feature::crc) ? crc_before(unit) : std::nullopt;
        unit.otp.waveform().note_unseen_crc(found.crc.value_or(Bytes{}));
        const bool finished = options_.expected_crc && found.crc == options_.expected_crc;
        if (!finished && !options_.burn.assume_blank) {
            throw Error(
                Outcome::unsupported, Cause::waveform_unreadable,
                "this chip shows neither its waveform OTP nor its LUT, so it cannot be seen to be blank",
                fmt::format("if it is blank, give --assume-blank{}{}",
                            goal_.senses() ? ", with a fixed --vcom" : "",
                            found.crc && !options_.expected_crc
                                ? "; --expect-crc then verifies the burn against a golden unit"
                                : ""));
        }
        note_method(unit, options_.expected_crc ? Method::crc : Method::none);
        if (finished) {
            note_crc(unit, found.crc);
        }
        found.present = finished ? Comparison{.found = goal_.bank()} : Comparison{{}, {"it cannot be read"}};
    }

    /// With the VCOM still to be sensed, this refuses only what no VCOM could make possible.
    void decide(Unit& unit, Look& found) const {
        const Chip& chip = unit.chip();
        note_image(unit, found.image);
        if (found.reading) {
            found.present = compare_waveform(chip, *found.reading, found.image.value_or(goal_.bank()));
        }
        found.history = history_of(unit, Field::waveform, found.present.found, options_.burn.resume);
        // A whole bank with another VCOM is a finished unit, even if it lacks only bits of this one.
        if (found.reading && bank_with_any_vcom(chip, *found.reading, goal_.bank(), goal_.modes())) {
            found.history.reads_exactly = false;
        }
        found.plan =
            plan_waveform(chip, unit.otp.known_registers(), found.present,
                          found.image ? *found.image : goal_.widest(chip), options_.spare, found.history);
        found.modes =
            plan_modes(chip, unit.otp.known_registers(), goal_.modes(), bits_in_use(chip, goal_.bank()));
    }

    [[nodiscard]] std::string describe_modes(const Chip& chip, const Look& found) const {
        return fmt::format("{} the display modes (register 0x37): {}",
                           found.modes ? "burn" : "the OTP already has",
                           describe(goal_.modes(), bits_in_use(chip, goal_.bank())));
    }

    Plan already_there(Unit& unit, const Look& found) const {
        if (missing_mark(unit, Field::waveform)) {
            return {true, {"mark the waveform slot as used, which an earlier burn failed to do"}};
        }
        if (!found.reading) {
            return {false, {"the OTP already has the CRC of this waveform image"}};
        }
        if (!found.reading->dump.empty()) {
            return {false, {"the OTP already holds this waveform image"}};
        }
        if (options_.spare) {
            unit.recorder.warn(
                "--spare was not used: an image that differs only where it cannot be read counts as the "
                "same");
        }
        return {false, {"the OTP already holds this waveform image, as far as it can be read"}};
    }

    Plan describe_burn(Unit& unit, const Look& found) const {
        const Chip& chip = unit.chip();
        const Bytes image = found.image.value_or(goal_.bank());
        const std::size_t sets = sets_in_use(chip, image).size();
        const bool finishes = found.plan.data && !is_blank(found.plan.data->before());
        Plan text{.burns = true};
        if (!found.image) {
            text.lines.push_back(goal_.plan_sensing(unit));
        }
        if (goal_.modes().stated()) {
            text.lines.push_back(describe_modes(chip, found));
        }
        text.lines.push_back(
            fmt::format("{} {} waveform {} ({} bytes, {}SHA-256 {}){}",
                        finishes ? "finish the cut-short burn of" : "burn", sets, sets == 1 ? "set" : "sets",
                        image.size(), found.image ? "" : "from the bank with ", sha256(image).substr(0, 16),
                        found.plan.slot == Slot::spare ? " into the spare bank, which is the last" : ""));
        if (options_.vcom && found.image) {
            text.lines.push_back(fmt::format("with a VCOM of {} in the sets",
                                             to_string(vcom_volts(chip, goal_.room_vcom(chip, image)))));
        }
        text.lines.insert(text.lines.end(), options_.image.notes.begin(), options_.image.notes.end());
        if (blind_) {
            text.lines.emplace_back(blind_warning);
        } else if (!found.reading) {
            text.lines.push_back(fmt::format(
                "the waveform cannot be read on this chip: it is taken to be blank, and {}",
                options_.expected_crc ? "only its CRC will be verified" : "the result will be unverified"));
        }
        add_evidence(text, unit, Feature::waveform_burn, found.modes ? modes_departure : "");
        return text;
    }

    /// Leaves the chip awake. False if the burn cannot be verified.
    [[nodiscard]] bool carry_out(Unit& unit, const Look& found) const {
        WaveformPlan plan = found.plan;
        note_bank(unit, plan.slot);
        // A module with its marks and without its sets is worth less than a blank or a finished one.
        std::optional<Link::Deferral> deferral;
        if (!plan.data) {
            unit.module.wake();
        }
        if (plan.select || found.modes) {
            unit.link().check_interruption();
            deferral.emplace(unit.link());
        }
        if (goal_.modes().stated()) {
            burn_modes(unit, found.modes, options_.burn.resume);
        }
        if (found.modes && !plan.data && found.reading && found.reading->dump.empty()) {
            check_uncovered_sets(unit, *found.image);
        }
        if (plan.select) {
            burn_selection(unit, *plan.select);
            plan = plan_spare(unit, *found.image);
        } else if (const auto mark = plan.data ? std::nullopt : missing_mark(unit, Field::waveform)) {
            burn_selection(unit, *mark);
        }
        return !plan.data || burn_waveform(unit, *plan.data, [&] { return check(unit, found); });
    }

    /// Until sets are marked for mode 2, they hide the mode 1 sets before them from every load.
    static void check_uncovered_sets(Unit& unit, ByteView image) {
        const auto reading = unit.otp.waveform().examine(image, unit.otp.known_registers()).value();
        if (const auto differences = compare_waveform(unit.chip(), reading, image).differences;
            !differences.empty()) {
            unit.recorder.note({"differences", differences});
            throw Error(
                Outcome::fail, Cause::verify_failed,
                "with its display modes burned, the OTP shows another waveform: " + summarise(differences),
                "reject the unit");
        }
    }

    static WaveformPlan plan_spare(Unit& unit, ByteView image) {
        const Registers registers = unit.otp.known_registers();
        const auto reading = unit.otp.waveform().examine(image, registers);
        const Comparison slot =
            reading ? compare_waveform(unit.chip(), *reading, image) : Comparison{{}, {"it cannot be read"}};
        return once_selected(true, [&] {
            return plan_waveform(unit.chip(), registers, slot, image, false,
                                 {.resume = is_blank(slot.found)});
        });
    }

    /// After the burn and a reset.
    std::optional<Comparison> check(Unit& unit, const Look& found) const {
        WaveformReadings& otp = unit.otp.waveform();
        if (found.reading) {
            const WaveformReading reading = otp.read(*found.image, unit.otp.known_registers()).value();
            Comparison comparison = compare_waveform(unit.chip(), reading, *found.image);
            otp.remember(reading, comparison.found);
            if (reading.blank() && !otp.unseen_crc().empty()) {
                const Bytes crc = fingerprint(otp);
                comparison.changed_crc = crc == otp.unseen_crc() ? Bytes{} : crc;
            }
            return comparison;
        }
        const auto crc =
            unit.chip().has(Feature::crc) ? otp.read_crc(options_.expected_crc).value : std::nullopt;
        // The CRC of a blank OTP must never become the golden one.
        const bool changed = crc != found.crc;
        note_crc(unit, changed ? crc : std::nullopt);
        if (crc && !changed) {
            unit.recorder.warn(
                "the burn did not change the CRC: either VPP is missing, or the module was not blank");
        }
        if (!crc || !options_.expected_crc) {
            return std::nullopt;
        }
        if (crc == options_.expected_crc) {
            return Comparison{.found = *found.image};
        }
        return Comparison{
            {}, {fmt::format("the CRC is {}, not {}", to_hex(*crc), to_hex(*options_.expected_crc))}};
    }

    ProgramWaveformOptions options_;
    bool blind_;
    WaveformGoal goal_;
    std::vector<std::string> warnings_;
};

}  // namespace

Operation program_waveform(const Setup& setup, const ProgramWaveformOptions& options) {
    const ProgramWaveform programmer(setup, options);
    Operation operation = burning_operation(programmer, {Field::waveform, Field::options});
    operation.warnings = programmer.warnings();
    return operation;
}

}  // namespace epd
