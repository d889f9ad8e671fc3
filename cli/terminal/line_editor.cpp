#include "cli/terminal/line_editor.hpp"

#include "core/base/bytes.hpp"

namespace epd::cli {
namespace {

namespace control_key {
constexpr char stx = 0x02;
constexpr char ctrl_c = 0x03;
constexpr char ctrl_d = 0x04;
constexpr char ctrl_u = 0x15;
constexpr char escape = 0x1B;
constexpr char rubout = 0x7F;
}  // namespace control_key

/// The bytes of one key or one scan come faster than a finger could type them.
constexpr std::chrono::milliseconds pause_within_text{50};
constexpr std::chrono::milliseconds pause_within_frame{500};

}  // namespace

LineEditor::Effect LineEditor::press(char byte, std::chrono::milliseconds pause, std::string_view ends) {
    if (follow_sequence(byte, pause)) {
        return Effect::none;
    }
    // A scanner's ETX is the same byte.
    if (byte == control_key::ctrl_c &&
        (text_.empty() ||
         pause >= (text_.starts_with(control_key::stx) ? pause_within_frame : pause_within_text))) {
        return Effect::interrupt;
    }
    if (ends.find(byte) != std::string_view::npos) {
        return Effect::line_ended;
    }
    // As in a shell, it ends the input only at the start of a line. A 2D code has one at its end.
    if (byte == control_key::ctrl_d && text_.empty()) {
        return Effect::input_ended;
    }
    if (byte == control_key::ctrl_u) {
        text_.clear();
    } else if (byte == '\b' || byte == control_key::rubout) {
        erase_character();
    } else if (text_.size() < longest) {
        text_ += byte;
        sequence_ = byte == control_key::escape ? Sequence::escape : sequence_;
    }
    return Effect::none;
}

// ECMA-48, section 5.4. An ESC that begins no key stays in the text, since a scanner may frame with it.
bool LineEditor::follow_sequence(char byte, std::chrono::milliseconds pause) {
    const Sequence so_far = std::exchange(sequence_, Sequence::none);
    if (so_far == Sequence::none || low_byte(byte) < ' ' || low_byte(byte) > '~') {
        return false;
    }
    if (so_far == Sequence::escape) {
        if (pause >= pause_within_frame || (byte != '[' && byte != 'O')) {
            return false;
        }
        text_.pop_back();
        sequence_ = byte == '[' ? Sequence::control : Sequence::single_shift;
    } else if (so_far == Sequence::single_shift) {
        // Not an arrow, Home, End or F1 to F4, so the O began a label.
        if (std::string_view("ABCDFHPQRS").find(byte) == std::string_view::npos) {
            text_ += {control_key::escape, 'O'};
            return false;
        }
    } else if (byte < '@' || (byte == '[' && so_far == Sequence::control)) {
        // The second [ is the Linux console's, for F1 to F5.
        sequence_ = Sequence::parameters;
    }
    return true;
}

void LineEditor::erase_character() {
    const auto continues_character = [](char byte) { return (low_byte(byte) & 0xC0U) == 0x80; };
    std::size_t start = text_.size();
    while (start > 0 && continues_character(text_[start - 1])) {
        --start;
    }
    // Bytes that no UTF-8 character begins go one at a time.
    const bool is_whole = start > 0 && low_byte(text_[start - 1]) >= 0xC0;
    if (!text_.empty()) {
        text_.resize((is_whole ? start : text_.size()) - 1);
    }
}

}  // namespace epd::cli
