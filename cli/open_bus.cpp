#include "cli/open_bus.hpp"

#include "core/base/ascii.hpp"
#include "transports/ch341/ch341_bus.hpp"
#include "transports/ftdi/ftdi_bus.hpp"
#include "transports/sim/sim_bus.hpp"
#include "transports/spidev/gpio_lines.hpp"
#include "transports/spidev/spidev_bus.hpp"
#include "transports/usb/claim.hpp"

namespace epd::cli {
namespace {

sim::ModuleSpec module_for(const Setup& setup, const Socket& socket) {
    const Panel& panel = setup.panel();
    sim::ModuleSpec spec{.chip = std::string(setup.chip().name),
                         .chips = panel.chips,
                         .strap = setup.bus().kind,
                         .faults = socket.sim.faults,
                         .traits = socket.sim.traits,
                         .state = socket.sim.state,
                         .host_chip = std::string(setup.chip().name)};
    if (socket.sim.chip.empty() || to_lower(socket.sim.chip) == spec.chip) {
        spec.glass = panel.canvas;
        spec.source_offset = panel.source_offset;
        spec.wiring = panel.wiring;
        spec.first_width = panel.chips > 1 ? panel.first_width : 0;
    } else {
        spec.chip = to_lower(socket.sim.chip);
        spec.wiring.pair_by_opcode = panel.wiring.pair_by_opcode;
    }
    spec.vcom = socket.sim.vcom.value_or(spec.vcom);
    spec.vcom_settle_ms = socket.sim.vcom_settle_ms;
    spec.temperature = socket.sim.temperature.value_or(spec.temperature);
    for (const char letter : socket.name) {
        spec.seed = spec.seed * 31 + static_cast<unsigned char>(letter);
    }
    return spec;
}

}  // namespace

void check_socket(const Setup& setup, const Socket& socket) {
    if (setup.fixture().simulated()) {
        sim::check_spec(module_for(setup, socket));
    }
}

std::shared_ptr<const void> claim_adapter(const Fixture& fixture, const Socket& socket) {
    switch (fixture.adapter) {
    case Adapter::ftdi:
    case Adapter::ch341:
        return usb::claim(fixture, socket);
    case Adapter::spidev:
        spidev::GpioLines::check_free(fixture.spidev.gpio_chip, fixture.pins);
        return nullptr;
    case Adapter::sim:
        break;
    }
    return sim::claim(socket.sim.state);
}

std::unique_ptr<Bus> open_bus(const Setup& setup, const Socket& socket, const BusSettings& settings) {
    const Fixture& fixture = setup.fixture();
    switch (fixture.adapter) {
    case Adapter::ftdi:
        return ftdi::open_bus(fixture, socket, settings);
    case Adapter::ch341:
        return ch341::open_bus(fixture, socket, settings);
    case Adapter::spidev:
        return spidev::open_bus(fixture, settings);
    case Adapter::sim:
        break;
    }
    return sim::open_bus(module_for(setup, socket), settings);
}

}  // namespace epd::cli
