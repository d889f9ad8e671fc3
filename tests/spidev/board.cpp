#include "tests/spidev/board.hpp"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <thread>
#include <utility>

#include <unistd.h>

namespace epd::board {
namespace {

using namespace std::chrono_literals;
using bench::Fault;

/// What the kernel takes for itself. They are assumed, and were not measured on a board.
constexpr Duration message_cost = 20us;
constexpr Duration line_cost = 3us;
constexpr unsigned lines_on_header = 28;

Duration program_time() {
    return std::chrono::steady_clock::now().time_since_epoch();
}

void close_output() {
    std::array<int, 2> ends{};
    if (::pipe(ends.data()) == 0) {
        ::dup2(ends[1], STDOUT_FILENO);
        ::dup2(ends[1], STDERR_FILENO);
        ::close(ends[0]);
        ::close(ends[1]);
    }
}

}  // namespace

Board::Board(const std::filesystem::path& folder, const Spec& kind)
    : spec(kind),
      setup(bench::load_setup(folder)),
      log({folder, setup.devices.at(0).port, 0}),
      header(spec, setup.devices[0].site, log, program_time()),
      schedule(setup.devices[0].site.injections),
      person_(setup.devices[0].site.person, header.seat(), log.capture().order),
      counted_until_(header.now()) {}

void Board::catch_up() {
    const Duration program = program_time();
    lead_ = std::max(lead_, header.now() - program);
    header.idle_until(program + lead_);
}

int Board::begin(const Call& call) {
    if (before_call != nullptr) {
        before_call(*this, call);
    }
    catch_up();
    const bool is_message = call.kind == Call::Kind::message;
    bench::Counters& counters = log.capture().counters;
    ++(is_message ? counters.bulk_out : counters.control);
    person_.act(header.now());
    inject(schedule.on_transfer());
    header.idle_until(header.now() + (is_message ? message_cost : line_cost));
    if (gone_) {
        return is_message ? ESHUTDOWN : ENODEV;
    }
    if (take_armed(Fault::timeout) ||
        (call.kind == Call::Kind::get_lines && take_armed(Fault::short_write))) {
        return is_message ? ETIMEDOUT : EIO;
    }
    return 0;
}

void Board::end() {
    observe();
    log.capture().counters.elapsed += header.now() - std::exchange(counted_until_, header.now());
    if (setup.time != bench::Time::real) {
        std::this_thread::sleep_for(header.now() - lead_ - program_time());
    }
}

void Board::observe() {
    for (const std::string& event : header.seat().report(header.now())) {
        person_.on_event(event, header.now());
        inject(schedule.on_event(event));
    }
}

std::optional<std::uint32_t> Board::take_armed(Fault fault) {
    const auto found = std::ranges::find(armed_, fault, &bench::Injection::fault);
    if (found == armed_.end()) {
        return std::nullopt;
    }
    const std::uint32_t seed = found->seed;
    armed_.erase(found);
    return seed;
}

void Board::inject(const std::vector<bench::Injection>& injections) {
    for (const bench::Injection& injection : injections) {
        log.event(header.now(), "INJECT " + to_string(injection.fault));
        switch (injection.fault) {
        case Fault::unplug:
            // Both drivers are unbound, and the pins fall to their pulls.
            gone_ = true;
            for (unsigned line = 0; line < lines_on_header; ++line) {
                header.set_line(line, std::nullopt);
            }
            header.set_attended(false);
            header.select(false);
            break;
        case Fault::power_loss:
            header.seat().interrupt_power(header.now());
            break;
        case Fault::pull_module:
            header.seat().remove(header.now());
            break;
        case Fault::close_output:
            close_output();
            break;
        case Fault::sigint:
            send_signal(SIGINT);
            break;
        case Fault::sigterm:
            send_signal(SIGTERM);
            break;
        case Fault::sighup:
            send_signal(SIGHUP);
            break;
        case Fault::sigkill:
            send_signal(SIGKILL);
            break;
        case Fault::timeout:
        case Fault::short_write:
        case Fault::flip_to_module:
        case Fault::flip_to_host:
        case Fault::flip_busy:
            armed_.push_back(injection);
            break;
        default:
            // What only USB can do is here a call that fails, having done all of its work or none.
            armed_.push_back({injection.seed % 2 == 0 ? Fault::timeout : Fault::short_write, {}, whole_call});
        }
    }
}

void Board::send_signal(int signal) {
    struct sigaction action {};
    sigset_t blocked;
    ::sigaction(signal, nullptr, &action);
    ::pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
    const bool taken_here = ::sigismember(&blocked, signal) == 0;
    if (taken_here && action.sa_handler == SIG_DFL) {
        finish();
    }
    static_cast<void>(taken_here ? std::raise(signal) : ::kill(::getpid(), signal));
}

void Board::release(const std::vector<unsigned>& lines) {
    if (lines.empty() || finished_) {
        return;
    }
    catch_up();
    for (const unsigned line : lines) {
        if (!spec.outputs_persist) {
            header.set_line(line, std::nullopt);
        }
        std::erase(held, line);
    }
    header.update();
    header.seat().report(header.now());
    if (held.empty()) {
        header.set_attended(false);
        log.unlock();
    }
}

void Board::finish() {
    release(std::vector(held));
    if (!std::exchange(finished_, true)) {
        header.seat().settle(header.now());
    }
}

}  // namespace epd::board
