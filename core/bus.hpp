#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/bus_kind.hpp"
#include "core/base/bytes.hpp"
#include "core/base/clock.hpp"
#include "core/base/quantities.hpp"

namespace epd {

enum class Signal { vci, vpp, reset };

/// What the fixture's running, pass and fail pins show. At most one is ever on.
enum class Lamp { none, running, pass, fail };

/// Which chip of a cascaded pair is addressed. A single chip is `first`.
enum class Target { first, second, both };

/// How to speak on a fixture's wires. `doctor` varies these to find what a silent module answers to.
struct BusSettings {
    BusKind kind = BusKind::spi4;
    /// Ceilings: a transport rounds down to what it can make.
    Hertz write_clock{10'000'000};
    Hertz read_clock{2'500'000};
    bool swap_cs_and_dc = false;
};

/// Where the answer to a queued read arrives. It is empty until the queue has been sent, and stays so if that
/// fails.
using PendingReply = std::shared_ptr<std::optional<Bytes>>;

/// The one interface that transports implement: commands and named signals in, with framing, pins and USB
/// packets left to the transport.
///
/// A Bus queues. `set`, `select`, `write` and `request` may only pile up; every other call that reaches the
/// module first sends the queue in order.
///
/// It opens with VPP and VCI off. While a switched VCI is off no module pin is driven high, which would power
/// the module through its inputs; the pins take their idle levels with the first call after VCI went on.
/// Closing switches VPP off and leaves VCI as it was last set.
///
/// A transport failure is an Error with Outcome::station_error and drops the queue. The next call gets back
/// in step with the adapter, so that VPP can still be switched off.
class Bus : public Interface {
public:
    /// `active` means supply on, or reset asserted. A signal with no pin in the fixture is left alone.
    virtual void set(Signal signal, bool active) = 0;
    virtual void select(Target target) = 0;

    virtual void write(std::uint8_t command, ByteView data) = 0;
    /// Sends `command` and reads `count` bytes in the same frame, dummy bytes included.
    [[nodiscard]] virtual PendingReply request(std::uint8_t command, std::size_t count) = 0;
    /// Sends the queue, if `reply` is still waiting for that.
    [[nodiscard]] Bytes receive(const PendingReply& reply) {
        if (!reply->has_value()) {
            sync();
        }
        return reply->value();
    }
    [[nodiscard]] Bytes read(std::uint8_t command, std::size_t count) {
        return receive(request(command, count));
    }
    /// A read cycle with D/C# low. Parallel buses only.
    [[nodiscard]] virtual std::uint8_t read_status() = 0;
    /// One full-duplex 32-bit frame, most significant bit first. spi32 only.
    virtual std::uint32_t exchange(std::uint32_t frame) = 0;

    [[nodiscard]] virtual bool busy() = 0;
    /// Returns once everything queued has reached the pins, not merely the adapter's FIFO.
    virtual void sync() = 0;

    /// The handler's pins, where the fixture has them. It opens with none on.
    virtual void show(Lamp /*lamp*/) {}
    [[nodiscard]] virtual bool start_is_active() { return false; }

    /// True while VPP or the booster is on. A bus must then wait for nothing but its adapter.
    virtual void set_energised(bool /*energised*/) {}

    /// A warning for each supply whose pin the adapter drives before it is opened. Nothing if this kind of
    /// adapter cannot tell. It moves no pin.
    [[nodiscard]] virtual std::optional<std::vector<std::string>> check_supply_pins() { return std::nullopt; }

    [[nodiscard]] virtual Clock& clock() = 0;
    /// For people: "FT232H at 1-4.2, serial FT5X2K1".
    [[nodiscard]] virtual std::string description() const = 0;
    /// A socket that changes modules by itself, as the simulator does, does so and returns true.
    virtual bool load_next_module() { return false; }
};

}  // namespace epd
