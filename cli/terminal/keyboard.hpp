#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "cli/terminal/line_editor.hpp"
#include "core/system/console.hpp"

namespace epd::cli {

/// The one reader of standard input. On a terminal:
///  - a question is answered only by what was typed after it, though labels may be scanned ahead;
///  - a line counts only once it has been ended;
///  - what was meant for this program and never read does not reach the shell;
///  - in the background, nothing is read.
/// A pipe or a file is read in order, nothing of it is dropped, and its last line needs no end. Thread-safe.
class Keyboard {
public:
    using Cancelled = std::function<bool()>;
    using Echo = std::function<void(const std::string&)>;

    /// Lives until the program ends.
    [[nodiscard]] static Keyboard& instance();
    ~Keyboard();

    [[nodiscard]] bool is_terminal() const { return input_.is_terminal(); }
    [[nodiscard]] bool is_in_background() const { return input_.is_in_background(); }
    /// What is typed from now on is meant for this program, even if that ends before it reads.
    void claim();

    /// Calls `show_question`, with what had to be dropped, and gives the line that is typed after that.
    /// Nothing at the end of the input, or once `cancelled` returns true. Scans wait meanwhile.
    [[nodiscard]] std::optional<std::string> ask(const Echo& show_question, const Cancelled& cancelled);
    /// Drops what has been typed so far, and gives it.
    std::string discard();

    /// Whether the caller shows what is typed, from `echo`, in place of the terminal.
    void set_own_echo(bool on);
    /// Whether a scan has begun to arrive, or the input has ended, or either happens within `patience`.
    [[nodiscard]] bool scan_arrives(std::chrono::milliseconds patience);
    /// Up to one of `ends`, and empty if a question cut it short. `echo` is shown the text as it grows.
    [[nodiscard]] std::optional<std::string> read_scan(std::string_view ends, const Cancelled& cancelled,
                                                       const Echo& echo);
    /// Nobody reads until the next `scan_arrives`, so the terminal must see to Ctrl-C itself.
    void rest();

private:
    using Lock = std::unique_lock<std::mutex>;

    Keyboard() = default;

    void apply_mode();
    [[nodiscard]] std::optional<std::string> read_line(Lock& lock, std::string_view ends,
                                                       const Cancelled& cancelled, const Echo& echo);
    /// Reads into `dropped` until the keys have been still for a moment, or `limit` has passed.
    [[nodiscard]] bool drain(std::string& dropped, std::chrono::milliseconds limit);
    [[nodiscard]] bool discard_into(std::string& dropped);

    std::mutex mutex_;
    ConsoleInput input_;
    LineEditor editor_;
    bool is_claimed_ = false;
    bool has_own_echo_ = false;
    bool is_scanning_ = false;
    bool is_asking_ = false;
    /// A line that began under another count is void.
    std::size_t discards_ = 0;
    std::chrono::steady_clock::time_point last_key_;
};

}  // namespace epd::cli
