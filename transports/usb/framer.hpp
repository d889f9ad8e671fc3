#pragma once

#include "core/bus.hpp"
#include "transports/usb/controls.hpp"
#include "transports/usb/encoder.hpp"
#include "transports/usb/wiring.hpp"

namespace epd::usb {

/// Spells commands as pin changes and shifts, on any bus and for any adapter. The module must be awake
/// (Controls::wake). Each byte that a call reads is one byte of the encoder's replies.
class Framer {
public:
    Framer(Encoder& encoder, Controls& controls, const Wiring& wiring, const BusSettings& settings);

    void select(Target target);
    void write(std::uint8_t command, ByteView data);
    void read(std::uint8_t command, std::size_t count);
    void read_status();
    void exchange(std::uint32_t frame);

private:
    void begin_frame(PinMask chips, Hertz clock);
    void begin_data();
    void strobe(PinMask pin, Duration width, bool sampled);
    void write_cycle(std::uint8_t byte);
    void turn_parallel_bus();
    void read_cycles(std::size_t count);
    void read_nine_bit(std::uint8_t command, std::size_t count);
    void require(bool possible, std::string_view what) const;
    /// Only one chip of a pair may answer.
    [[nodiscard]] PinMask answering() const { return target_ == Target::second ? wiring_.cs2 : wiring_.cs; }
    [[nodiscard]] PinMask listening() const {
        return target_ == Target::both ? wiring_.selects() : answering();
    }

    Encoder& encoder_;
    Controls& controls_;
    Wiring wiring_;
    BusSettings settings_;
    Target target_ = Target::first;
};

}  // namespace epd::usb
