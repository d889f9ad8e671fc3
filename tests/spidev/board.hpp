#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "tests/spidev/header.hpp"
#include "tests/usb/standin/script.hpp"

namespace epd::board {

/// A request that moves or reads pins, which is what `at_transfer` counts.
struct Call {
    enum class Kind { message, set_lines, get_lines };

    Kind kind = Kind::message;
    /// Equal for calls that ask for the same.
    std::size_t digest = 0;
    std::int64_t bits_out = 0;
    std::int64_t bits_in = 0;
};

/// The seed of a `short_write` that fails only after its last byte.
inline constexpr std::uint32_t whole_call = 0xFFFF'FFFF;

/// What the two drivers share: the header, the time that calls take, and the injected faults.
class Board {
public:
    Board(const std::filesystem::path& folder, const Spec& kind);

    /// Returns 0, or the errno with which the call is to fail before it has done anything.
    [[nodiscard]] int begin(const Call& call);
    /// Lets the call's time pass for the program.
    void end();
    /// The seed, if `fault` is waiting for a call to happen to. It then waits no more.
    [[nodiscard]] std::optional<std::uint32_t> take_armed(bench::Fault fault);
    void note_flip() const { log.event(header.now(), "FLIPPED"); }
    /// Brings the module's clock up to the program's.
    void catch_up();
    void release(const std::vector<unsigned>& lines);
    /// The process is ending, and the module finishes what it has begun.
    void finish();

    const Spec& spec;
    bench::Setup setup;
    standin::Logbook log;
    Header header;
    standin::Schedule schedule;
    /// The lines that this process holds.
    std::vector<unsigned> held;

private:
    void observe();
    void inject(const std::vector<bench::Injection>& injections);
    void send_signal(int signal);

    standin::Person person_;
    std::vector<bench::Injection> armed_;
    /// How far the module's clock is ahead of the program's.
    Duration lead_{};
    Duration counted_until_;
    bool gone_ = false;
    bool finished_ = false;
};

/// Called ahead of each Call, if the library was linked with one. The fault sweep branches here.
[[gnu::weak]] void before_call(Board& board, const Call& call);

}  // namespace epd::board
