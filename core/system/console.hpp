#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>

namespace epd {

[[nodiscard]] bool is_terminal_device(int descriptor);
/// Nothing if the terminal does not say.
[[nodiscard]] std::optional<std::size_t> terminal_rows(int descriptor);

/// Standard input, and the settings of the terminal that it may be. Not thread-safe, but for `await`.
class ConsoleInput {
public:
    enum class Mode {
        as_found,
        lines,  ///< the terminal edits and echoes each line
        keys,   ///< each key comes at once, with no echo
        keys_and_ctrl_c,
    };
    struct Reading {
        enum class Kind { byte, nothing_yet, end, failure };
        Kind kind = Kind::byte;
        char byte = 0;
    };

    ConsoleInput();
    ConsoleInput(const ConsoleInput&) = delete;
    ConsoleInput& operator=(const ConsoleInput&) = delete;
    /// Leaves the terminal as it was found.
    ~ConsoleInput();

    /// Stays true when the terminal has closed.
    [[nodiscard]] bool is_terminal() const { return is_terminal_; }
    /// Whether the terminal belongs to the shell or another job for now. If so, nothing here touches it.
    [[nodiscard]] bool is_in_background() const;
    void set_mode(Mode mode);

    /// Whether `read` has something to give, now or within `patience`.
    [[nodiscard]] bool await(std::chrono::milliseconds patience) const;
    /// Never waits. It takes one byte, so that the rest is left for whoever reads the input next.
    [[nodiscard]] Reading read() const;
    /// The beginning of what a pipe or a file has ready, which is left unread.
    [[nodiscard]] static std::string peek();
    /// Does what the terminal does for Ctrl-C, so that a script that started the program hears it too.
    static void press_ctrl_c();

private:
    struct Settings;

    bool is_terminal_;
    Mode mode_ = Mode::as_found;
    /// Null until the first change.
    std::unique_ptr<Settings> found_;
};

}  // namespace epd
