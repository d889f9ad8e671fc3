#include "core/system/console.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <thread>

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include "core/system/descriptor.hpp"

namespace epd {

bool is_terminal_device(int descriptor) {
    return ::isatty(descriptor) == 1;
}

std::optional<std::size_t> terminal_rows(int descriptor) {
    winsize size{};
    if (::ioctl(descriptor, TIOCGWINSZ, &size) != 0 || size.ws_row == 0) {
        return std::nullopt;
    }
    return size.ws_row;
}

struct ConsoleInput::Settings : termios {};

ConsoleInput::ConsoleInput() : is_terminal_(is_terminal_device(STDIN_FILENO)) {}

ConsoleInput::~ConsoleInput() {
    set_mode(Mode::as_found);
}

bool ConsoleInput::is_in_background() const {
    const pid_t foreground = is_terminal_ ? ::tcgetpgrp(STDIN_FILENO) : -1;
    return foreground > 0 && foreground != ::getpgrp();
}

void ConsoleInput::set_mode(Mode mode) {
    if (!is_terminal_ || mode == mode_ || is_in_background()) {
        return;
    }
    if (!found_) {
        Settings present{};
        if (::tcgetattr(STDIN_FILENO, &present) != 0) {
            return;
        }
        found_ = std::make_unique<Settings>(present);
    }
    Settings settings = *found_;
    if (mode == Mode::lines) {
        // Without it, Backspace takes one byte off a character of several.
        settings.c_iflag |= IUTF8;
    } else if (mode != Mode::as_found) {
        settings.c_lflag &= ~tcflag_t{ECHO | ICANON};
        settings.c_cc[VMIN] = 1;
        settings.c_cc[VTIME] = 0;
    }
    if (constexpr cc_t ctrl_c = 0x03; mode == Mode::keys_and_ctrl_c && settings.c_cc[VINTR] == ctrl_c) {
        settings.c_cc[VINTR] = _POSIX_VDISABLE;
    }
    ::tcsetattr(STDIN_FILENO, TCSANOW, &settings);
    mode_ = mode;
}

bool ConsoleInput::await(std::chrono::milliseconds patience) const {
    if (is_in_background()) {
        std::this_thread::sleep_for(patience);
        return false;
    }
    pollfd input{STDIN_FILENO, POLLIN, 0};
    return ::poll(&input, 1, static_cast<int>(patience.count())) > 0;
}

ConsoleInput::Reading ConsoleInput::read() const {
    using enum Reading::Kind;
    if (!await({})) {
        return {nothing_yet};
    }
    char letter = 0;
    const ssize_t count = ::read(STDIN_FILENO, &letter, 1);
    if (count >= 0) {
        return {count == 0 ? end : byte, letter};
    }
    return {errno == EAGAIN || errno == EINTR || is_in_background() ? nothing_yet : failure};
}

std::string ConsoleInput::peek() {
    std::string text(4096, '\0');
    ssize_t size = ::pread(STDIN_FILENO, text.data(), text.size(), ::lseek(STDIN_FILENO, 0, SEEK_CUR));
    if (size < 0) {
        size = ::recv(STDIN_FILENO, text.data(), text.size(), MSG_PEEK | MSG_DONTWAIT);
    }
    if (std::array<int, 2> ends{}; size < 0 && ::pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK) == 0) {
        const Descriptor copy(ends[0]);
        const Descriptor inlet(ends[1]);
        if (::tee(STDIN_FILENO, inlet.get(), text.size(), SPLICE_F_NONBLOCK) > 0) {
            size = ::read(copy.get(), text.data(), text.size());
        }
    }
    text.resize(static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
    return text;
}

void ConsoleInput::press_ctrl_c() {
    ::kill(::tcgetpgrp(STDIN_FILENO) == ::getpgrp() ? 0 : ::getpid(), SIGINT);
}

}  // namespace epd
