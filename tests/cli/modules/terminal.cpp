#include "tests/cli/modules/terminal.hpp"

#include <array>
#include <cstdlib>
#include <stdexcept>
#include <utility>

#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include "core/system/descriptor.hpp"

namespace epd::test {

AtTerminal::AtTerminal(Launch launch) : master_(::posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)) {
    if (master_ < 0 || ::grantpt(master_) != 0 || ::unlockpt(master_) != 0) {
        throw std::runtime_error("cannot open a pseudo-terminal");
    }
    const std::string name = ::ptsname(master_);
    launch.arguments.insert(launch.arguments.begin(), {"sh", "-c", R"(exec "$@" <"$0" 2>"$0")", name});
    launch.environment["TERM"] = "xterm";
    // The child inherits this, so the terminal is open from now until the program ends.
    const int held = ::open(name.c_str(), O_RDWR | O_NOCTTY);
    process_.emplace(launch);
    ::close(held);
}

AtTerminal::~AtTerminal() {
    ::close(master_);
}

bool AtTerminal::read_more() {
    constexpr int patience_ms = 300'000;
    pollfd output{master_, POLLIN, 0};
    if (::poll(&output, 1, patience_ms) == 0) {
        throw std::runtime_error("the program is stuck after: " + shown_);
    }
    std::array<char, 4096> buffer{};
    const ssize_t count = ::read(master_, buffer.data(), buffer.size());
    if (count > 0) {
        shown_.append(buffer.data(), static_cast<std::size_t>(count));
    }
    return count > 0;
}

void AtTerminal::await(const std::string& text) {
    while (shown_.find(text, awaited_) == std::string::npos) {
        if (!read_more()) {
            throw std::runtime_error("the program ended without '" + text + "' after: " + shown_);
        }
    }
    awaited_ = shown_.find(text, awaited_) + text.size();
}

void AtTerminal::type(const std::string& keys) const {
    if (::write(master_, keys.data(), keys.size()) < 0) {
        throw std::runtime_error("cannot type on the pseudo-terminal");
    }
}

void AtTerminal::stop_output(bool stop) const {
    const Descriptor line(::ptsname(master_), O_RDWR);
    if (::tcflow(line.get(), stop ? TCOOFF : TCOON) != 0) {
        throw std::runtime_error("cannot stop or start the terminal");
    }
}

Ran AtTerminal::finish() {
    while (read_more()) {
    }
    Ran ran{process_->wait()};
    ran.err = shown_;
    return ran;
}

Ran AtTerminal::hang_up() {
    ::close(std::exchange(master_, -1));
    return {process_->wait()};
}

}  // namespace epd::test
