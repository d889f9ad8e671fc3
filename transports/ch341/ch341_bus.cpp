#include "transports/ch341/ch341_bus.hpp"

#include <utility>

#include "transports/ch341/ch341_bridge.hpp"
#include "transports/ch341/packets.hpp"
#include "transports/usb/errors.hpp"

namespace epd::ch341 {
namespace {

constexpr usb::Pinout pinout{.model = "CH341A",
                             .pins = usb::low_pins,
                             .input_only = input_only,
                             .sck = sck,
                             .mosi = mosi,
                             .miso = miso,
                             .slowest_clock{1'000}};

}  // namespace

std::unique_ptr<Bus> open_bus(const Fixture& fixture, const Socket& socket, const BusSettings& settings) {
    const usb::Wiring wiring = usb::wire_up(fixture.pins, settings, pinout);
    usb::Context context = usb::new_context();
    if (!context) {
        throw usb::no_usb();
    }
    usb::Device device = usb::select_device(context.get(), fixture, socket);
    std::string description = device.description();
    auto bridge = std::make_unique<Ch341Bridge>(std::move(context), std::move(device));
    return usb::bus_over(std::move(bridge), wiring, settings, std::move(description));
}

}  // namespace epd::ch341
