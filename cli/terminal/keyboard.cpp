#include "cli/terminal/keyboard.hpp"

#include <thread>
#include <utility>

namespace epd::cli {
namespace {

using KeyClock = std::chrono::steady_clock;
using Arrival = ConsoleInput::Reading::Kind;

/// Signals restart system calls here, so a wait for input is in slices.
constexpr std::chrono::milliseconds input_slice{50};
/// Keys that follow each other this closely belong together: a doubled Enter, a scan or a paste.
constexpr std::chrono::milliseconds keys_still{250};
/// A key that is held down must not keep a question off the screen.
constexpr std::chrono::milliseconds longest_discard{1000};

}  // namespace

Keyboard& Keyboard::instance() {
    static Keyboard keyboard;
    return keyboard;
}

Keyboard::~Keyboard() {
    if (is_claimed_) {
        discard();
    }
}

void Keyboard::claim() {
    const Lock lock(mutex_);
    is_claimed_ = true;
}

// Called before each wait too, since the program may just have been brought to the foreground.
void Keyboard::apply_mode() {
    using enum ConsoleInput::Mode;
    if (has_own_echo_) {
        input_.set_mode(is_scanning_ ? keys_and_ctrl_c : keys);
    } else {
        input_.set_mode(is_claimed_ ? lines : as_found);
    }
}

void Keyboard::set_own_echo(bool on) {
    const Lock lock(mutex_);
    has_own_echo_ = on;
    apply_mode();
}

void Keyboard::rest() {
    const Lock lock(mutex_);
    is_scanning_ = false;
    apply_mode();
}

bool Keyboard::drain(std::string& dropped, std::chrono::milliseconds limit) {
    // A terminal that edits lines would keep back one that is half typed.
    if (!has_own_echo_) {
        input_.set_mode(ConsoleInput::Mode::keys);
    }
    const auto deadline = KeyClock::now() + limit;
    bool is_still = false;
    for (std::chrono::milliseconds pause{}; !is_still && KeyClock::now() < deadline;) {
        const auto [arrival, byte] = input_.read();
        if (arrival == Arrival::byte) {
            last_key_ = KeyClock::now();
            // Linux keeps an unread Ctrl-D as a NUL.
            const auto effect = editor_.press(byte, std::exchange(pause, {}), {"\r\n\0", 3});
            if (effect == LineEditor::Effect::interrupt) {
                ConsoleInput::press_ctrl_c();
            } else if (effect == LineEditor::Effect::line_ended && dropped.size() < LineEditor::longest) {
                dropped += editor_.take() + ' ';
            }
        } else if (arrival != Arrival::nothing_yet || KeyClock::now() - last_key_ > keys_still) {
            is_still = true;
        } else if (!input_.await(input_slice)) {
            pause += input_slice;
        }
    }
    dropped += editor_.take();
    apply_mode();
    return is_still;
}

bool Keyboard::discard_into(std::string& dropped) {
    if (!is_terminal()) {
        return true;
    }
    is_claimed_ = true;
    ++discards_;
    return drain(dropped, longest_discard);
}

std::string Keyboard::discard() {
    const Lock lock(mutex_);
    std::string dropped;
    static_cast<void>(discard_into(dropped));
    return dropped;
}

std::optional<std::string> Keyboard::ask(const Echo& show_question, const Cancelled& cancelled) {
    Lock lock(mutex_);
    is_asking_ = true;
    std::string dropped;
    bool is_still = discard_into(dropped);
    lock.unlock();
    show_question(dropped);
    while (!is_still && !cancelled()) {
        const Lock brief(mutex_);
        is_still = discard_into(dropped);
    }
    lock.lock();
    auto answer = read_line(lock, "\r\n", cancelled, {});
    is_asking_ = false;
    return answer;
}

bool Keyboard::scan_arrives(std::chrono::milliseconds patience) {
    Lock lock(mutex_);
    is_claimed_ = true;
    is_scanning_ = true;
    if (is_asking_) {
        lock.unlock();
        std::this_thread::sleep_for(patience);
        return false;
    }
    apply_mode();
    lock.unlock();
    return input_.await(patience);
}

std::optional<std::string> Keyboard::read_scan(std::string_view ends, const Cancelled& cancelled,
                                               const Echo& echo) {
    Lock lock(mutex_);
    // What `scan_arrives` saw may have been discarded since.
    return is_asking_ || !input_.await({}) ? "" : read_line(lock, ends, cancelled, echo);
}

std::optional<std::string> Keyboard::read_line(Lock& lock, std::string_view ends, const Cancelled& cancelled,
                                               const Echo& echo) {
    const std::size_t discards_before = discards_;
    std::string piped;
    // Only time that was seen to pass counts, or a busy computer would split a key or a scan.
    for (std::chrono::milliseconds pause{};;) {
        apply_mode();
        lock.unlock();
        const bool is_cancelled = cancelled();
        pause += is_cancelled || input_.await(input_slice) ? std::chrono::milliseconds{} : input_slice;
        lock.lock();
        if (is_cancelled) {
            return std::nullopt;
        }
        if (discards_ != discards_before) {
            return "";
        }
        const auto [arrival, byte] = input_.read();
        if (arrival == Arrival::nothing_yet) {
            continue;
        }
        if (arrival != Arrival::byte) {
            return arrival == Arrival::end && !piped.empty() ? std::optional{piped} : std::nullopt;
        }
        if (!is_terminal()) {
            if (ends.find(byte) != std::string_view::npos) {
                return piped;
            }
            piped.append(piped.size() < LineEditor::longest ? 1 : 0, byte);
            continue;
        }
        last_key_ = KeyClock::now();
        switch (editor_.press(byte, std::exchange(pause, {}), ends)) {
        case LineEditor::Effect::line_ended:
            return editor_.take();
        case LineEditor::Effect::input_ended:
            return std::nullopt;
        case LineEditor::Effect::interrupt:
            ConsoleInput::press_ctrl_c();
            break;
        case LineEditor::Effect::none:
            break;
        }
        if (const std::string typed = editor_.text(); echo) {
            lock.unlock();
            echo(typed);
            lock.lock();
        }
    }
}

}  // namespace epd::cli
