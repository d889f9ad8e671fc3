#pragma once

#include <optional>

#include "transports/usb/encoder.hpp"
#include "transports/usb/parts.hpp"

namespace epd::ftdi {

/// Opcodes to send, with a generous figure for how long they take to run.
struct Batch {
    Bytes opcodes;
    Duration run_time{};
};

class MpsseEncoder final : public usb::Encoder {
public:
    /// Every hold time is multiplied by `pin_hold`.
    MpsseEncoder(const usb::Part& part, int pin_hold);

    [[nodiscard]] static Hertz slowest_clock(const usb::Part& part);

    /// Drops the pile and starts a new one with the engine's settings, for a part whose pins are `pins`.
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
    void put(std::uint8_t opcode, std::size_t first, std::size_t second);
    void put_pins(usb::PinMask byte);
    void shift(std::uint8_t opcode, std::size_t count, ByteView data);

    usb::Part part_;
    int pin_hold_;
    Batch batch_;
    usb::PinState pins_;
    bool high_pins_due_ = false;
    std::optional<std::uint32_t> divisor_;
    Duration period_{};
};

}  // namespace epd::ftdi
