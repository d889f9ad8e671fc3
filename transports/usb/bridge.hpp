#pragma once

#include <chrono>
#include <memory>
#include <string>

#include "core/bus.hpp"
#include "transports/usb/encoder.hpp"
#include "transports/usb/wiring.hpp"

namespace epd::usb {

/// How long an adapter may take over and above the time that its work needs.
inline constexpr std::chrono::seconds patience{1};

/// An open adapter: an encoder, and the USB transfers that run what it has piled up.
class Bridge : public Interface {
public:
    [[nodiscard]] virtual Encoder& encoder() = 0;
    /// Sends the pile and returns all that it reads. After an Error, `synchronise` must come next.
    virtual Bytes flush() = 0;
    /// Gets in step with the adapter, first or again: afterwards nothing is half-sent, no old reply is left,
    /// and the encoder starts from the pins as they really are.
    virtual void synchronise() = 0;
    /// As the Bus's.
    [[nodiscard]] virtual std::optional<std::vector<std::string>> check_supply_pins() { return std::nullopt; }
};

/// The Bus that every adapter shares. It returns with VPP and VCI off at the pins.
[[nodiscard]] std::unique_ptr<Bus> bus_over(std::unique_ptr<Bridge> bridge, const Wiring& wiring,
                                            const BusSettings& settings, std::string description);

}  // namespace epd::usb
