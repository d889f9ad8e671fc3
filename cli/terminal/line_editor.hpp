#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <utility>

namespace epd::cli {

/// Makes a line of the bytes that come from a keyboard, or from a scanner that acts as one. It knows
/// Backspace, Ctrl-U, Ctrl-C and Ctrl-D, and leaves out keys such as Up and F1. It does no I/O.
class LineEditor {
public:
    enum class Effect { none, line_ended, input_ended, interrupt };

    /// A line is cut short at this length, which is more than any scan may have.
    static constexpr std::size_t longest = 4096;

    /// `pause` is how long the byte was waited for, and any of `ends` ends the line.
    [[nodiscard]] Effect press(char byte, std::chrono::milliseconds pause, std::string_view ends);

    [[nodiscard]] const std::string& text() const { return text_; }
    /// Gives the text, and starts a new line.
    [[nodiscard]] std::string take() { return std::exchange(*this, {}).text_; }

private:
    /// How far an escape sequence has come: ESC, then O or [, then the parameters of the latter.
    enum class Sequence { none, escape, single_shift, control, parameters };

    /// Whether the byte belongs to the escape sequence of a key.
    [[nodiscard]] bool follow_sequence(char byte, std::chrono::milliseconds pause);
    void erase_character();

    std::string text_;
    Sequence sequence_ = Sequence::none;
};

}  // namespace epd::cli
