#include "core/otp/plan.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "core/otp/user_id.hpp"
#include "core/waveform/drive.hpp"

namespace epd {

struct Planner {
    static Burn burn(Field field, ByteView before, ByteView wanted) {
        return {field, to_bytes(before), to_bytes(wanted)};
    }
};

namespace {

/// `resume_advice` is empty where no more bits could give what is wanted.
Error conflict(const std::string& message, std::string_view resume_advice,
               std::string_view otherwise = "set the unit aside") {
    return {Outcome::refused, Cause::otp_conflict, message,
            resume_advice.empty() ? std::string(otherwise)
                                  : fmt::format("{}; otherwise {}", resume_advice, otherwise)};
}

std::string_view advice_if(bool could_finish, const History& history) {
    return could_finish ? history.resume_advice : "";
}

/// A field with a default and a spare slot, and its flags in the first byte of 0x37.
struct Slots {
    std::uint8_t used_flag;
    std::uint8_t spare_flag;

    [[nodiscard]] bool marked_used(const Registers& registers) const {
        return (registers.options[0] & used_flag) != 0;
    }
    [[nodiscard]] Slot selected(const Registers& registers) const {
        return (registers.options[0] & spare_flag) != 0 ? Slot::spare : Slot::standard;
    }
    [[nodiscard]] bool spare_is_left(const Registers& registers) const {
        return spare_flag != 0 && selected(registers) == Slot::standard;
    }
    [[nodiscard]] std::uint8_t flags_for(Slot slot) const {
        return slot == Slot::spare ? used_flag | spare_flag : used_flag;
    }

    [[nodiscard]] Burn select(const Registers& registers, Slot slot) const {
        Bytes wanted = registers.burned_together();
        wanted[0] |= flags_for(slot);
        return Planner::burn(Field::options, registers.burned_together(), wanted);
    }

    [[nodiscard]] Error occupied(const Registers& registers, const std::string& message,
                                 std::string_view resume_advice) const {
        if (spare_is_left(registers)) {
            return conflict(message, resume_advice,
                            "set the unit aside, or give --spare to use its one spare slot");
        }
        return conflict(spare_flag == 0 ? message : message + ", and no slot is left", resume_advice);
    }
};

Slots slots_of(const Chip& chip, Field field) {
    const OptionsLayout& flags = chip.options;
    return field == Field::vcom ? Slots{flags.vcom_used, flags.vcom_spare}
                                : Slots{flags.waveform_used, flags.waveform_spare};
}

/// One of the things that 0x36 burns: the bits of `mask` in Field::options.
struct Part {
    std::string_view name;
    std::size_t offset;
    Bytes mask;
    Bytes value;
    /// Whether it may be finished where it only lacks bits.
    bool may_grow = false;
};

std::vector<Part> parts_of(const Chip& chip, const OptionsGoal& goal) {
    const OptionsLayout& layout = chip.options;
    std::vector<Part> parts;
    if (goal.user_id) {
        parts.push_back({"user ID", layout.size, Bytes(user_id_size, 0xFF), *goal.user_id});
    }
    if (goal.version) {
        parts.push_back({"waveform version", layout.size - layout.version_size,
                         Bytes(layout.version_size, layout.version_mask), *goal.version});
    }
    if (goal.mode_2_sets) {
        Part modes{.name = "display-mode bits", .offset = 1, .may_grow = goal.modes_go_with_waveform};
        for (std::size_t i = 0; i < layout.mode_size; ++i) {
            modes.mask.push_back(low_byte(((std::uint64_t{1} << chip.waveform.sets) - 1) >> (8 * i)));
            modes.value.push_back(low_byte(*goal.mode_2_sets >> (8 * i)));
        }
        parts.push_back(modes);
    }
    if (goal.ping_pong != 0) {
        parts.push_back({"ping-pong bits",
                         layout.mode_size,
                         {low_byte(layout.ping_pong[0] | layout.ping_pong[1])},
                         {goal.ping_pong},
                         goal.modes_go_with_waveform});
    }
    return parts;
}

/// Whether a unit is known to hold part of an image that `image` would not cover.
bool hides_other_image(const History& history, ByteView image) {
    return std::ranges::any_of(history.open, [&](const OpenBurn& burn) {
        const History::Match match = history.made_here(burn);
        const bool touched = history.crc_changed_since(burn).value_or(match == History::Match::yes);
        return burn.cut_short && match != History::Match::no && touched &&
               !is_subset(burn.intent.wanted, image);
    });
}

/// The code with which a VCOM burn that did not end as wanted may be finished.
std::optional<std::uint8_t> code_to_finish(const Chip& chip, std::uint8_t stored, const VcomGoal& goal,
                                           const History& history) {
    const Bytes present{stored};
    std::set<Bytes> recorded;
    for (const OpenBurn* suspect : history.suspects(present)) {
        recorded.insert(suspect->intent.wanted);
    }
    // Of two units' codes, neither may be taken for this one's.
    if (!goal.code && (recorded.size() != 1 || recorded.begin()->empty())) {
        return std::nullopt;
    }
    const std::uint8_t code = goal.code ? *goal.code : recorded.begin()->front();
    const bool allowed =
        goal.limits.contains(vcom_volts(chip, code)) && history.may_finish(present, Bytes{code});
    return allowed ? std::optional{code} : std::nullopt;
}

}  // namespace

std::string_view to_string(Slot slot) {
    return slot == Slot::spare ? "spare" : "default";
}

Slot vcom_slot(const Chip& chip, const Registers& registers) {
    return slots_of(chip, Field::vcom).selected(registers);
}

Burn plan_selection(const Chip& chip, const Registers& registers, Field field) {
    const Slots slots = slots_of(chip, field);
    return slots.select(registers, slots.selected(registers));
}

std::optional<Burn> plan_missing_mark(const Chip& chip, const Registers& registers, Field field,
                                      const History& history) {
    Burn mark = plan_selection(chip, registers, field);
    const OpenBurn* suspect = history.suspect(mark.before());
    if (mark.sets_bits() && suspect != nullptr && suspect->intent.wanted == mark.wanted()) {
        return mark;
    }
    return std::nullopt;
}

WaveformPlan plan_waveform(const Chip& chip, const Registers& registers, const Comparison& present,
                           ByteView image, bool may_use_spare, const History& history) {
    const Slots slots = slots_of(chip, Field::waveform);
    const Slot slot = slots.selected(registers);
    if (!history.reads_exactly && !(may_use_spare && slots.spare_is_left(registers)) &&
        hides_other_image(history, image)) {
        throw Error(
            Outcome::refused, Cause::otp_in_doubt,
            "the waveform may hold, where it cannot be read, part of another image whose burn was cut short",
            "finish that burn with its own file and VCOM; or set the unit aside, and dismiss that burn");
    }
    if (present.differences.empty()) {
        return {.slot = slot};
    }
    if (history.crc_shows_failed_burn()) {
        throw conflict("the waveform reads blank, but has the CRC that a failed burn left", "",
                       "reject the unit, since it holds bits that this chip cannot show");
    }
    const bool blank = is_blank(present.found);
    const bool marked = slots.marked_used(registers);
    // What reads blank after a burn of its own may hold the image in sets that no temperature selects.
    const bool may_hide_bits = blank && !history.reads_exactly && (marked || slots.used_flag == 0);
    const History::Match failed = may_hide_bits ? history.failed_here(present.found) : History::Match::no;
    const Bytes held = present.found.empty() ? Bytes(image.size()) : present.found;
    // With no mark to say that the burn had VPP, a dead supply is the likelier cause, and the operator knows.
    const bool allowed = blank && !marked ? failed != History::Match::yes || history.resume
                                          : failed != History::Match::yes && history.may_finish(held, image);
    if (allowed) {
        return {.slot = slot, .data = Planner::burn(Field::waveform, present.found, image)};
    }
    if (blank && !marked) {
        throw Error(
            Outcome::refused, Cause::otp_in_doubt,
            "the waveform reads blank, as it did after a burn on this unit, and this chip cannot show "
            "every bit",
            "if VPP was missing then, burn it with --resume; otherwise reject the unit");
    }
    if (may_use_spare && slots.spare_is_left(registers)) {
        return {.slot = Slot::spare, .select = slots.select(registers, Slot::spare)};
    }
    if (failed != History::Match::no) {
        const bool certain = failed == History::Match::yes;
        throw slots.occupied(
            registers,
            fmt::format("the waveform slot is marked as used and reads blank; a burn failed like that on {}, "
                        "which may hold bits that cannot be read and must not be resumed",
                        certain ? "this unit" : "a unit that the ledger cannot tell from this one"),
            advice_if(!certain, history));
    }
    throw slots.occupied(
        registers,
        blank ? "the waveform slot is marked as used, though it reads blank"
              : fmt::format("the OTP already holds another waveform image ({})", present.differences[0]),
        advice_if(is_subset(held, image), history));
}

VcomPlan plan_vcom(const Chip& chip, const Registers& registers, const VcomGoal& goal,
                   const History& history) {
    const Slots slots = slots_of(chip, Field::vcom);
    const Slot slot = slots.selected(registers);
    const std::uint8_t stored = registers.vcom;
    if (stored == 0 && !slots.marked_used(registers)) {
        return {.burns = true, .slot = slot, .select = slots.select(registers, slot), .code = goal.code};
    }
    if (goal.code == stored) {
        return {.slot = slot, .code = stored};
    }
    if (const auto code = code_to_finish(chip, stored, goal, history)) {
        return {.burns = true, .slot = slot, .code = code};
    }
    const Millivolts volts = vcom_volts(chip, stored);
    const bool in_limits = !goal.code && goal.limits.contains(volts);
    if (history.resume && !goal.code) {
        return {.burns = true, .slot = slot};
    }
    if (goal.may_use_spare && slots.spare_is_left(registers)) {
        return {.burns = true,
                .slot = Slot::spare,
                .select = slots.select(registers, Slot::spare),
                .code = goal.code};
    }
    // A code that lost a bit is usually still within the limits.
    const OpenBurn* suspect = history.suspect(Bytes{stored});
    if (in_limits && suspect == nullptr) {
        return {.slot = slot, .code = stored};
    }
    if (in_limits) {
        throw Error(
            Outcome::refused, Cause::otp_in_doubt,
            fmt::format("the stored VCOM of {} may be what is left of the burn at {} in socket {}",
                        to_string(volts), suspect->time, suspect->socket),
            "if this is that unit, finish it with --resume; if not, find that one or dismiss its burn");
    }
    const std::string wanted =
        goal.code ? to_string(vcom_volts(chip, *goal.code))
                  : fmt::format("within {} to {}", to_string(goal.limits.min), to_string(goal.limits.max));
    throw slots.occupied(registers,
                         stored == 0 ? "the VCOM slot is marked as used, though it reads blank"
                                     : fmt::format("the OTP already holds a VCOM of {}, which is not {}",
                                                   to_string(volts), wanted),
                         advice_if(!goal.code || is_subset(Bytes{stored}, Bytes{*goal.code}), history));
}

std::optional<Burn> plan_vcom_code(const VcomPlan& plan, std::uint8_t present, std::uint8_t code) {
    if (present == code) {
        return std::nullopt;
    }
    // Only a plan that selects nothing is finishing what is there.
    if (!plan.burns || (plan.select ? present != 0 : !is_subset(Bytes{present}, Bytes{code}))) {
        throw conflict(fmt::format("the {} VCOM slot holds code 0x{:02X}, which cannot become 0x{:02X}",
                                   to_string(plan.slot), present, code),
                       "");
    }
    return Planner::burn(Field::vcom, Bytes{present}, Bytes{code});
}

std::optional<Burn> plan_options(const Chip& chip, const Registers& registers, const OptionsGoal& goal,
                                 const History& history) {
    const Bytes present = registers.burned_together();
    Bytes wanted = present;
    std::optional<std::string> occupied;
    for (const Part& part : parts_of(chip, goal)) {
        Bytes held;
        for (std::size_t i = 0; i < part.mask.size(); ++i) {
            std::uint8_t& byte = wanted.at(part.offset + i);
            held.push_back(byte & part.mask[i]);
            byte = low_byte((byte & ~part.mask[i]) | part.value.at(i));
        }
        const bool fits = part.may_grow ? is_subset(held, part.value) : held == part.value || is_blank(held);
        if (!fits && !occupied) {
            occupied = fmt::format("the OTP already holds {} {}, not {}", part.name, describe_id(held),
                                   describe_id(part.value));
        }
    }
    if (occupied && !history.may_finish(present, wanted)) {
        throw conflict(*occupied, advice_if(is_subset(present, wanted), history));
    }
    return wanted == present ? std::nullopt : std::optional{Planner::burn(Field::options, present, wanted)};
}

std::optional<Burn> plan_init_code(ByteView present, ByteView wanted, const History& history) {
    if (std::ranges::equal(present, wanted)) {
        return std::nullopt;
    }
    if (!is_blank(present) && !history.may_finish(present, wanted)) {
        throw conflict(
            fmt::format("the OTP already holds initial code {}, not {}", to_hex(present), to_hex(wanted)),
            advice_if(is_subset(present, wanted), history));
    }
    return Planner::burn(Field::init_code, present, wanted);
}

std::optional<Burn> plan_modes(const Chip& chip, const Registers& registers, const DisplayModes& wanted,
                               SetBits in_use) {
    Registers after = registers;
    const OptionsGoal goal{.mode_2_sets = wanted.mode_2_sets,
                           .ping_pong = ping_pong_mask(chip, wanted.ping_pong.value_or(PingPong::none))};
    for (const Part& part : parts_of(chip, goal)) {
        for (std::size_t i = 0; i < part.value.size(); ++i) {
            after.options.at(part.offset + i) |= part.value[i];
        }
    }
    if (const auto wrong = mode_differences(after.modes(chip), wanted, in_use); !wrong.empty()) {
        throw conflict(
            fmt::format("the OTP is already marked for other display modes ({})", summarise(wrong)), "");
    }
    if (after == registers) {
        return std::nullopt;
    }
    return Planner::burn(Field::options, registers.burned_together(), after.burned_together());
}

BlindPlan plan_blind(const Chip& chip, Field field, Slot slot, ByteView wanted) {
    // The other flags are written as 0, which burns nothing.
    return {slot, plan_blind_options(Bytes{slots_of(chip, field).flags_for(slot)}),
            Planner::burn(field, {}, wanted)};
}

Burn plan_blind_options(ByteView wanted) {
    return Planner::burn(Field::options, {}, wanted);
}

}  // namespace epd
