#pragma once

#include <memory>
#include <span>
#include <string>

#include "core/base/bytes.hpp"
#include "tests/usb/standin/jig.hpp"

namespace epd::standin {

inline constexpr Duration never = Duration::max();

/// A vendor request.
struct Control {
    std::uint8_t request = 0;
    std::uint16_t value = 0;
    std::span<std::uint8_t> data;
};

/// The silicon behind a pair of bulk endpoints: packets in, pin changes and packets out. It works off each
/// packet as soon as it has it, so the jig's clock runs ahead of the host's by what is still in the FIFO.
class Engine {
public:
    virtual ~Engine() = default;
    /// A copy on the same jig, for a rehearsal.
    [[nodiscard]] virtual std::unique_ptr<Engine> clone() const = 0;

    /// From when there is room for `packet`; `never` while that depends on the host.
    [[nodiscard]] virtual Duration room_at(ByteView packet) const = 0;
    virtual void accept(ByteView packet, Duration at) = 0;
    /// From when there is an IN packet.
    [[nodiscard]] virtual Duration reply_at() const = 0;
    [[nodiscard]] virtual Bytes take_reply(Duration at) = 0;
    /// Gives an engine that waits on a pin another look at it.
    virtual void resume(Duration /*at*/) {}
    /// Returns the length of the answer, or a libusb error.
    virtual int control(const Control& control, Duration at) = 0;

    [[nodiscard]] virtual std::size_t unread_replies() const = 0;
    /// Whether a transfer would do nothing but read the pins.
    [[nodiscard]] virtual bool is_poll(ByteView transfer) const = 0;
    /// Why `room_at` says never.
    [[nodiscard]] virtual std::string blockage() const = 0;
};

[[nodiscard]] std::unique_ptr<Engine> make_ftdi(const ModelFacts& model, bool has_mpsse, Jig& jig,
                                                std::size_t stale_replies, int empty_reads);
[[nodiscard]] std::unique_ptr<Engine> make_ch341(Jig& jig, std::size_t stale_replies);

/// An adapter's pins when it has just been plugged in. In UART mode TXD, RTS# and DTR# are outputs, and high.
[[nodiscard]] inline bench::PinState power_on_pins(const ModelFacts& model) {
    return model.is_ftdi() ? bench::PinState{.levels = 0x15, .outputs = 0x15, .uart = true}
                           : bench::PinState{};
}

}  // namespace epd::standin
