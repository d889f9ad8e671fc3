#pragma once

#include <span>

#include "transports/sim/module.hpp"

namespace epd::sim {

/// An ideal adapter: it works a Module's pins as `settings` say, and moves the clock on as it goes.
class PinHost {
public:
    PinHost(Module& module, Clock& clock, const BusSettings& settings);

    void set(Signal signal, bool active);
    /// A command, then the data to write or the reply to read.
    void transfer(Target target, std::uint8_t command, ByteView data, std::span<std::uint8_t> reply);
    [[nodiscard]] std::uint8_t read_status(Target target);
    [[nodiscard]] std::uint32_t exchange(std::uint32_t frame);

    /// How long the command byte, and then the rest of the frame, take on the wire.
    [[nodiscard]] Duration command_time(bool reads) const;
    [[nodiscard]] Duration data_time(std::size_t bytes, bool reads) const;
    /// Whether these clocks are within a chip's limits.
    [[nodiscard]] bool is_legal_for(const Facts& facts) const;

private:
    [[nodiscard]] Duration half_period(bool reads) const { return reads ? read_half_ : write_half_; }
    void go_idle();
    /// Puts the pins out, and holds them.
    void hold(Duration time);
    void select(Target target);
    void deselect();
    /// One clock with `sda` out. Returns the level that came back.
    bool clock_bit(Level sda, Duration half);
    /// Writes `byte`, or without one reads.
    std::uint8_t serial_word(bool is_data, std::optional<std::uint8_t> byte, Duration half);
    std::uint8_t parallel_cycle(bool is_data, std::optional<std::uint8_t> byte, Duration half);

    Module& module_;
    Clock& clock_;
    BusSettings settings_;
    Duration write_half_;
    Duration read_half_;
    HostPins pins_;
    bool reset_ = false;
};

}  // namespace epd::sim
