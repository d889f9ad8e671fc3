#include "transports/ftdi/ftdi_bus.hpp"

#include <utility>

#include "transports/ftdi/mpsse.hpp"
#include "transports/ftdi/mpsse_bridge.hpp"
#include "transports/ftdi/supply_pins.hpp"

namespace epd::ftdi {
namespace {

usb::Pinout pinout_of(const usb::Part& part) {
    return {.model = part.model,
            .pins = (1U << part.pin_count) - 1,
            .sck = mpsse::sck,
            .mosi = mpsse::data_out,
            .miso = mpsse::data_in,
            .slowest_clock = MpsseEncoder::slowest_clock(part),
            .rests_low = pins_resting_low(part)};
}

}  // namespace

std::unique_ptr<Bus> open_bus(const Fixture& fixture, const Socket& socket, const BusSettings& settings) {
    Channel channel;
    usb::Device device = usb::select_device(channel.context(), fixture, socket);
    const usb::Wiring wiring = usb::wire_up(fixture.pins, settings, pinout_of(device.part));
    channel.open(device, socket.channel);
    // The context moves into the bridge, which a failure to get in step destroys before `device`.
    device.device.reset();

    std::string description = channel.description();
    auto bridge = std::make_unique<MpsseBridge>(std::move(channel), device.part, fixture, wiring.supplies());
    return usb::bus_over(std::move(bridge), wiring, settings, std::move(description));
}

}  // namespace epd::ftdi
