#pragma once

#include <vector>

#include "transports/usb/encoder.hpp"

namespace epd::ch341 {

/// What a pin stream's sample was taken for.
enum class Sample { pins, data_bit };

/// Packets that can go out as one transfer.
struct Batch {
    Bytes packets;
    std::vector<Sample> samples;

    /// What the batch read, from the answers to its packets laid end to end.
    [[nodiscard]] Bytes decode(ByteView answers) const;
};

/// Writes through the SPI stream where its fixed rate is allowed, and does all else through the pin stream.
///
/// The SPI stream has no length field, so a short packet of it would have to end the transfer. Only full ones
/// are used, and the last bytes of a write go through the pin stream, which is quicker than a round trip.
class PacketEncoder final : public usb::Encoder {
public:
    /// Drops the pile, for a chip whose pins are `pins`.
    void restart(usb::PinState pins);
    [[nodiscard]] Batch take();

    [[nodiscard]] usb::PinState pins() const override { return pins_; }
    void drive(usb::PinState pins, Duration hold) override;
    void sample(usb::PinMask pin) override;
    void set_clock(Hertz ceiling) override;
    void send(const usb::Bits& bits) override;
    void send_and_release(const usb::Bits& bits) override;
    void receive(std::size_t count) override;
    void exchange(ByteView bytes) override;

private:
    void put(std::uint8_t byte);
    void put_sample(Sample purpose);
    void end_pin_stream();
    void stream(ByteView bytes);
    /// Leaves SCK high.
    void clock_bit(bool bit);
    void lower_clock();

    Batch batch_;
    usb::PinState pins_;
    Hertz clock_;
    Duration half_period_{};
};

}  // namespace epd::ch341
