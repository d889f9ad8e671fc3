#pragma once

#include <optional>
#include <string>

#include "transports/ch341/packet_encoder.hpp"
#include "transports/usb/bridge.hpp"
#include "transports/usb/device.hpp"

namespace epd::ch341 {

/// Runs packets on a CH341A. Each packet stands alone, so getting back in step only takes dropping old
/// answers and never moves a pin. The pins hold after closing.
class Ch341Bridge final : public usb::Bridge {
public:
    /// Claims `device`, which belongs to `context`, and detaches its kernel driver for good.
    Ch341Bridge(usb::Context context, usb::Device device);
    ~Ch341Bridge() override;

    [[nodiscard]] usb::Encoder& encoder() override { return encoder_; }
    Bytes flush() override;
    void synchronise() override;

private:
    void clear_halts(int status);
    void write(Bytes packet);
    /// One answer, or nothing if none comes in time.
    [[nodiscard]] std::optional<Bytes> read(Duration timeout);

    usb::Context context_;
    usb::Device device_;
    usb::Handle handle_;
    std::string description_;
    PacketEncoder encoder_;
    /// As the chip has been told; nothing until the first contact.
    std::optional<usb::PinState> pins_;
    bool levels_in_doubt_ = false;
    unsigned echo_count_ = 0;
};

}  // namespace epd::ch341
