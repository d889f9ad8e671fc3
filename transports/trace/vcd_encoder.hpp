#pragma once

#include <utility>
#include <vector>

#include "transports/trace/vcd_file.hpp"
#include "transports/usb/encoder.hpp"
#include "transports/usb/wiring.hpp"

namespace epd::trace {

/// An ideal adapter whose pins are signals of a VCD, so that a trace shows the very framing that real ones
/// send.
class VcdEncoder final : public usb::Encoder {
public:
    VcdEncoder(VcdFile& file, BusKind kind);

    /// It has no supply pins: a trace shows those lines whether or not the fixture switches them.
    [[nodiscard]] const usb::Wiring& wiring() const { return wiring_; }
    void show_second_select();
    /// What the module answers in the next frame. It must outlive that frame.
    void expect(ByteView reply) { reply_ = reply; }

    [[nodiscard]] usb::PinState pins() const override { return pins_; }
    void drive(usb::PinState pins, Duration hold) override;
    void sample(usb::PinMask pin) override;
    void set_clock(Hertz ceiling) override;
    void send(const usb::Bits& bits) override;
    void send_and_release(const usb::Bits& bits) override { send(bits); }
    void receive(std::size_t count) override;
    void exchange(ByteView bytes) override;

private:
    void show(std::string_view name, usb::PinMask pin);
    [[nodiscard]] ByteView take_reply(std::size_t count);
    void shift(const usb::Bits& out, const usb::Bits* in);

    VcdFile& file_;
    usb::Wiring wiring_;
    std::vector<std::pair<usb::PinMask, std::size_t>> signals_;
    usb::PinState pins_;
    Duration half_period_{};
    ByteView reply_;
};

}  // namespace epd::trace
