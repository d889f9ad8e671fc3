#include "core/operations/waveform_goal.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/core.h>

#include "core/operations/findings.hpp"
#include "core/otp/burn/burn.hpp"
#include "core/waveform/image.hpp"
#include "core/waveform/lint.hpp"
#include "core/waveform/set_vcom.hpp"

namespace epd {

WaveformGoal::WaveformGoal(const Setup& setup, const Waveform& bank,
                           const std::optional<SetVcomOptions>& vcom)
    : bank_(bank.bytes), modes_(bank.modes) {
    if (!vcom) {
        return;
    }
    const Chip& chip = setup.chip();
    if (!vcom_offset(chip)) {
        throw unsupported(fmt::format("the waveform sets of {} hold no VCOM", chip.title),
                          "leave out --vcom, and burn the VCOM with program-vcom-otp");
    }
    SenseOptions options = vcom->sense;
    options.lut = bank;
    options.lut->notes.clear();  // the plan has them
    sensing_.emplace(setup, options);
    sensing_->lut.needs_modes = true;
    if (vcom->volts) {
        require_modes(chip, bank, room_temperature, Outcome::invalid);
        fixed_code_ = sensing_->fixed_code(chip, *vcom->volts);
        auto image = with_vcom(chip, bank_, modes_, room_set(chip, bank_, modes_), *fixed_code_);
        if (!image) {
            throw invalid(
                fmt::format("with a VCOM of {}, a set that keeps its distance from it would be outside "
                            "{}'s range",
                            to_string(*vcom->volts), chip.title),
                "correct the value, or the sets' own VCOM in the bank");
        }
        bank_ = std::move(*image);
    }
}

std::uint8_t WaveformGoal::room_vcom(const Chip& chip, ByteView image) const {
    return vcom_of(chip, image, room_set(chip, image, modes_));
}

std::vector<std::string> WaveformGoal::warnings(const Chip& chip) const {
    // The VCOM that the bank has is about to be replaced.
    constexpr std::uint8_t typical_vcom = 0x48;
    const auto typical =
        senses() ? with_vcom(chip, bank_, modes_, room_set(chip, bank_, modes_), typical_vcom) : std::nullopt;
    std::vector<std::string> lines = lint_image(chip, typical.value_or(bank_), modes_);
    std::ranges::move(lint_layouts(chip, bank_, modes_.mode_2_sets.value_or(0)), std::back_inserter(lines));
    if (modes_.mode_2_sets && (bits_in_use(chip, bank_) & ~*modes_.mode_2_sets) == 0) {
        lines.emplace_back(
            "every set is for display mode 2, so the module will have no waveform for a full refresh");
    }
    return lines;
}

void WaveformGoal::check_marked_sets(Unit& unit, const DisplayModes& marked) const {
    const Chip& chip = unit.chip();
    const SetBits taken = marked.mode_2_sets.value_or(0) & bits_in_use(chip, bank_);
    if (taken == 0) {
        return;
    }
    const std::string message = fmt::format(
        "the OTP already marks {} for display mode 2, and the file states no modes", name_sets(taken));
    const std::string advice = fmt::format("if that is meant, give --mode2-sets {}", set_list(taken));
    if (sensing_) {
        throw Error(Outcome::refused, Cause::otp_conflict, message,
                    advice + "; otherwise set the unit aside");
    }
    unit.recorder.warn(fmt::format("{}; a full refresh loads no such set, so {}", message, advice));
}

bool WaveformGoal::is_within_limits(const Chip& chip, ByteView image) const {
    const SetBits full = bits_in_use(chip, image) & sets_serving(chip, image, modes_, DisplayMode::full);
    return std::ranges::any_of(sets_in(full), [&](std::size_t set) {
        return sensing_->limits.contains(vcom_volts(chip, vcom_of(chip, image, set)));
    });
}

std::set<Bytes> WaveformGoal::recorded_images(const Chip& chip, const History& history, ByteView found,
                                              bool is_whole) const {
    const std::vector<std::size_t> sets = sets_in_use(chip, bank_);
    std::set<Bytes> images;
    std::set<Bytes> with_a_whole_set;
    for (const OpenBurn* earlier : history.suspects(found)) {
        const Bytes& wanted = earlier->intent.wanted;
        // A blank unit may be the next one. And a burn is not cut short in just the same bits of several
        // sets.
        const bool looks_like_another = is_blank(found) ? history.crc_changed_since(*earlier) != true
                                                        : is_whole && earlier->cut_short && sets.size() > 1;
        // Whoever's it is, a module that is seen to be untouched is sensed.
        const bool is_untouched =
            is_blank(found) && (history.reads_exactly || history.crc_changed_since(*earlier) == false);
        const bool is_named = std::ranges::count(history.resumed, earlier->id) > 0 ||
                              history.made_here(*earlier) == History::Match::yes;
        const bool is_its = !is_untouched && (is_named || !looks_like_another);
        if (!is_its || wanted.size() != bank_.size() ||
            !bank_with_any_vcom(chip, {.dump = wanted}, bank_, modes_) || !is_within_limits(chip, wanted)) {
            continue;
        }
        images.insert(wanted);
        if (std::ranges::any_of(sets, [&](std::size_t set) {
                return std::ranges::equal(set_of(chip, found, set), set_of(chip, wanted, set));
            })) {
            with_a_whole_set.insert(wanted);
        }
    }
    // One unit's VCOM may lack only bits of another's, but a set that was finished tells them apart.
    return with_a_whole_set.empty() ? images : with_a_whole_set;
}

std::optional<Bytes> WaveformGoal::recall(Unit& unit, const WaveformReading& reading, bool resume) const {
    if (!senses()) {
        return bank_;
    }
    const Chip& chip = unit.chip();
    auto held = bank_with_any_vcom(chip, reading, bank_, modes_);
    const Bytes found = compare_waveform(chip, reading, held.value_or(bank_)).found;
    const History history = history_of(unit, Field::waveform, found, resume);
    const std::set<Bytes> recorded = recorded_images(chip, history, found, held.has_value());
    if (recorded.size() == 1) {
        const Bytes& wanted = *recorded.begin();
        require_modes(chip, sensing_->lut.host.value(), room_temperature, Outcome::refused);
        const std::uint8_t code = room_vcom(chip, wanted);
        note_vcom(unit, code, sensing_->limits);
        unit.job.sensed = {.code = code, .in_sets = true};
        return wanted;
    }
    if (!recorded.empty()) {
        throw Error(
            Outcome::refused, Cause::otp_in_doubt,
            fmt::format(
                "this unit could be any of {} whose burns did not end as wanted, each with a VCOM of its own",
                recorded.size()),
            "give its label with --unit, or its VCOM with --vcom and --resume; 'epdflash report' lists those "
            "burns");
    }
    if (held) {
        unit.module.wake();
        const std::uint8_t code = vcom_of(chip, *held, fetch_drive(unit, sensing_->lut).index);
        note_vcom(unit, code, sensing_->limits);
        if (const Millivolts volts = vcom_volts(chip, code); !sensing_->limits.contains(volts)) {
            throw Error(
                Outcome::refused, Cause::otp_conflict,
                fmt::format("the OTP already holds this bank with a VCOM of {}, which is not within {}",
                            to_string(volts), describe(sensing_->limits)),
                "set the unit aside");
        }
        unit.job.sensed = {.code = code, .in_sets = true};
    }
    return held;
}

Bytes WaveformGoal::widest(const Chip& chip) const {
    Bytes image = bank_;
    for (const std::size_t set : sets_in_use(chip, bank_)) {
        image[set * chip.waveform.set_size + vcom_offset(chip).value()] = 0xFF;
    }
    return image;
}

Bytes WaveformGoal::sense(Unit& unit) const {
    const Drive drive = fetch_drive(unit, sensing_->lut);
    std::optional<SensedVcom>& sensed = unit.job.sensed;
    if (sensed && sensed->lut == drive.lut && sensed->duration >= sensing_->duration) {
        sensing_->judge(unit, sensed->code);
    } else {
        sensing_->sense(unit, drive);
    }
    sensed->in_sets = true;
    auto image = with_vcom(unit.chip(), bank_, modes_, drive.index, sensed->code);
    if (!image) {
        throw Error(
            Outcome::fail, Cause::vcom_out_of_limits,
            fmt::format("with the sensed VCOM of {}, a set that keeps its distance from it would be outside "
                        "{}'s range",
                        to_string(vcom_volts(unit.chip(), sensed->code)), unit.chip().title),
            "reject the unit; if many fail, check the sets' own VCOM in the bank");
    }
    return std::move(*image);
}

std::string WaveformGoal::plan_sensing(Unit& unit) const {
    static_cast<void>(fetch_drive(unit, sensing_->lut));
    return fmt::format("sense VCOM for {} s, and put it into the sets if it is within {}",
                       sensing_->duration.count(), describe(sensing_->limits));
}

void WaveformGoal::note_given(Unit& unit) const {
    if (sensing_) {
        note_vcom(unit, fixed_code_, sensing_->limits);
    }
}

}  // namespace epd
