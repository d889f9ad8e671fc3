// What a fixture says of a Linux board: the [spidev] table, and what its pins do while no program holds them.

#include <fmt/core.h>

#include "core/profile/fixture_parts.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr unsigned first_pulled_down = 9;
constexpr unsigned serial_output = 14;
constexpr unsigned serial_input = 15;

bool is_on_pi(const SpidevSettings& spidev) {
    return spidev.gpio_chip.empty() || is_pi_header(spidev.gpio_chip);
}

/// Why a Raspberry Pi's pin is active from power-on; empty if it is not.
std::string active_at_rest(const Pin& pin) {
    const bool pulled_up = pin.bit < first_pulled_down;
    if (pin.active_low != pulled_up) {
        return fmt::format("a Raspberry Pi pulls {} {} at boot", pin.name, pulled_up ? "up" : "down");
    }
    if (pin.bit == serial_output || pin.bit == serial_input) {
        return fmt::format("{} is the serial console's {}, and rests high", pin.name,
                           pin.bit == serial_output ? "output" : "input");
    }
    return "";
}

/// Taking one of them as a GPIO would cut it off from the controller until the next boot.
void check_spi_pins(const TomlTable& table, const Fixture& fixture) {
    constexpr std::array<std::string_view, 3> names{"MISO", "MOSI", "SCLK"};
    constexpr unsigned miso = 9;
    if (!is_on_pi(fixture.spidev) || !fixture.spidev.device.starts_with("/dev/spidev0.")) {
        return;
    }
    for (const auto& [key, pin] : pins_by_key(fixture.pins)) {
        if (pin.bit >= miso && pin.bit < miso + names.size()) {
            throw table.error(
                key,
                fmt::format("{} is {} of SPI0, and cannot be {}", pin.name, names.at(pin.bit - miso), key),
                "use a free pin, such as GPIO22 or GPIO23");
        }
    }
}

void check_resting_levels(const InputFiles& files, const TomlTable& table, const Fixture& fixture) {
    const Pins& pins = fixture.pins;
    if (!is_on_pi(fixture.spidev)) {
        if (pins.vpp && pins.vpp->active_low) {
            files.warn(
                fmt::format("VPP is on while {} is low, and many boards pull their pins down at boot; check "
                            "that this one rests high, or use a switch that is on when high",
                            pins.vpp->name));
        }
        if (pins.pass) {
            files.warn(
                fmt::format("what {} does between runs is not known for this board; check that it does "
                            "not read as a pass",
                            pins.pass->name));
        }
        return;
    }
    for (const auto& [supply, pin] : {std::pair{"VPP", pins.vpp}, {"VCI", pins.vci}}) {
        if (const std::string why = pin ? active_at_rest(*pin) : ""; !why.empty()) {
            files.warn(
                fmt::format("{}, which turns this active-{} {} switch on with nobody watching; use a switch "
                            "that is on when high, on a pin that is pulled down, such as GPIO23",
                            why, pin->active_low ? "low" : "high", supply));
        }
    }
    if (const std::string why = pins.pass ? active_at_rest(*pins.pass) : ""; !why.empty()) {
        throw table.error("pass", why + ", which would read as a pass",
                          "use a pin from GPIO16 to GPIO27 with no !, and wire it so that high means pass");
    }
}

void check_one_socket(const TomlTable& file) {
    const std::vector<TomlTable> sockets = file.tables("socket");
    if (sockets.size() > 1) {
        throw sockets[1].error({}, "a spidev fixture has one socket, since its pins are those of one module",
                               "write a fixture for each socket, each on an SPI bus of its own");
    }
    for (const std::string_view key : {"serial", "port", "channel"}) {
        if (!sockets.empty() && sockets[0].has(key)) {
            throw sockets[0].error(key, quote(key) + " is for USB adapters",
                                   "remove it; device under [spidev] chooses the bus");
        }
    }
    if (file.has("usb_id")) {
        throw file.error("usb_id", "'usb_id' is for USB adapters", "remove the line");
    }
}

}  // namespace

bool is_pi_header(std::string_view label) {
    return label == "pinctrl-bcm2835" || label == "pinctrl-bcm2711" || label == "pinctrl-rp1";
}

void check_spidev_bus(BusKind bus) {
    if (bus != BusKind::spi4 && bus != BusKind::spi32) {
        throw unsupported(
            fmt::format("spidev cannot carry the {} bus: epdflash sends it only 8-bit words, which is all "
                        "that most Raspberry Pis have",
                        to_string(bus)),
            "strap the module for 4-wire SPI and use bus = \"spi4\", or use an FT232H");
    }
}

SpidevSettings read_spidev(const TomlTable& file, Adapter adapter) {
    SpidevSettings spidev;
    if (adapter == Adapter::spidev) {
        check_one_socket(file);
    }
    const auto table = file.table("spidev");
    if (!table) {
        return spidev;
    }
    if (adapter != Adapter::spidev && adapter != Adapter::sim) {
        throw file.error("spidev", "[spidev] is for a board's own SPI, and this fixture has a USB adapter",
                         "remove it, or use adapter = \"spidev\"");
    }
    table->allow_only({"device", "gpio_chip", "read"});
    spidev.device = table->text("device").value_or(spidev.device);
    if (!spidev.device.starts_with('/')) {
        throw table->error("device", quote(spidev.device) + " is not the full path of a device",
                           "write it like \"/dev/spidev0.0\"");
    }
    spidev.gpio_chip = table->text("gpio_chip").value_or("");
    if (spidev.gpio_chip.starts_with("/dev/")) {
        throw table->error(
            "gpio_chip", "'gpio_chip' must be a label, since a chip's number can change",
            "give the name that 'gpiodetect' shows in brackets, or leave it out on a Raspberry Pi");
    }
    spidev.reads = static_cast<SpiReads>(table->choice("read", spi_read_names).value_or(0));
    return spidev;
}

void check_board_pins(const InputFiles& files, const TomlTable& file, const Fixture& fixture) {
    const TomlTable table = *file.table("pins");
    if (fixture.pins.cs2 && !fixture.pins.cs) {
        throw table.error("cs2", "cs2 needs a cs pin, because the kernel's chip select falls for every frame",
                          "wire the first chip's CS# to a free pin too, and name it as cs");
    }
    check_spi_pins(table, fixture);
    check_resting_levels(files, table, fixture);
}

}  // namespace epd
