#pragma once

#include <array>
#include <functional>
#include <optional>

#include "tests/usb/standin/seat.hpp"
#include "tests/usb/standin/wiring.hpp"

namespace epd::standin {

/// The wires between one channel and its module, and the clock by which they move.
class Jig {
public:
    /// Places where a bit could be flipped.
    struct Traffic {
        std::int64_t to_module = 0;
        std::int64_t to_host = 0;
        std::int64_t busy = 0;
    };

    /// Starts from the pins in the logbook's capture.
    Jig(const ModelFacts& model, const bench::Site& site, Logbook& log, Duration now);

    [[nodiscard]] Duration now() const { return state_.now; }
    void idle_until(Duration at) { state_.now = std::max(state_.now, at); }
    /// Time in which the adapter is at work.
    void spend(Duration duration);

    [[nodiscard]] const bench::PinState& pins() const { return state_.pins; }
    void drive(const bench::PinState& pins);
    /// The levels of the pins in `mask`; other bits are 0.
    [[nodiscard]] std::uint16_t sample(std::uint16_t mask);
    void set_external_vpp(bool on);
    void violation(const std::string& text);

    /// Runs `action` with the module disconnected, undoes it, and returns the data it would have moved.
    [[nodiscard]] Traffic rehearse(const std::function<void()>& action);
    /// Spoils the bit that comes after `skip` others.
    void flip_to_module(std::int64_t skip) { flips_.to_module = state_.traffic.to_module + skip + 1; }
    void flip_to_host(std::int64_t skip) { flips_.to_host = state_.traffic.to_host + skip + 1; }
    void flip_busy(std::int64_t skip) { flips_.busy = state_.traffic.busy + skip + 1; }
    /// Spoils the module's data bit in a reading of the low pins that has been taken.
    void flip_sampled(std::uint8_t& levels);

    [[nodiscard]] Seat& seat() { return seat_; }

private:
    struct State {
        Duration now{};
        bench::PinState pins;
        sim::HostPins host;
        Traffic traffic;
    };

    void update_module();
    [[gnu::noinline]] void drive_flipped(const sim::HostPins& before);
    [[gnu::noinline]] void log_lamps();
    /// Counts the data bits of one clock or strobe, and says whether bit number `mark` is among them.
    [[nodiscard]] bool passes(std::int64_t& count, std::int64_t mark) const;
    [[nodiscard]] sim::HostPins flipped(sim::HostPins pins) const;

    Wiring wiring_;
    Logbook& log_;
    State state_;
    Seat seat_;
    /// What the module made of the pins when their low byte was last so. A transfer repeats a few states.
    std::array<std::pair<std::optional<bench::PinState>, sim::HostPins>, 256> recent_;
    Traffic flips_;
    std::vector<Duration> start_edges_;
    std::string lamps_;
    bool external_vpp_ = false;
    bool rehearsing_ = false;
};

}  // namespace epd::standin
