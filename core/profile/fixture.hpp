#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/bus_kind.hpp"
#include "core/base/quantities.hpp"
#include "core/text/toml.hpp"

namespace epd {

enum class Adapter { ftdi, ch341, spidev, sim };
enum class VppMode { switched, command, manual, internal, none };
/// When VPP goes on: where the datasheet's table has it, or only for the burn command.
enum class VppOrder { datasheet, late };
/// How a board's SPI controller hears the module: on MOSI in its 3-wire mode, on MISO, or the first that it
/// has.
enum class SpiReads { automatic, three_wire, miso };

/// As fixtures spell them, in the order of the enumerations.
inline constexpr std::array<std::string_view, 4> adapter_names{"ftdi", "ch341", "spidev", "sim"};
inline constexpr std::array<std::string_view, 5> vpp_mode_names{"switched", "command", "manual", "internal",
                                                                "none"};
inline constexpr std::array<std::string_view, 2> vpp_order_names{"datasheet", "late"};
inline constexpr std::array<std::string_view, 3> spi_read_names{"auto", "3-wire", "miso"};

struct Pin {
    /// As the adapter's maker spells it: "AD3", "AC1", "D4" or "GPIO25".
    std::string name;
    /// AD0-AD7 and D0-D7 are 0-7; AC0-AC7 are 8-15. A GPIO has its line's number.
    unsigned bit = 0;
    /// Of the module's own pins, only BUSY can have it: the others have their own fixed sense.
    bool active_low = false;
};

/// The pins that a fixture chooses. SCL and SDA are fixed by the adapter, and a parallel bus has its data on
/// AC0-AC7. No pin is used twice.
struct Pins {
    std::optional<Pin> cs;
    /// The second chip of a cascaded pair.
    std::optional<Pin> cs2;
    std::optional<Pin> dc;
    std::optional<Pin> busy;
    std::optional<Pin> reset;
    std::optional<Pin> vpp;
    std::optional<Pin> vci;
    /// WR# and RD# of the 8080 bus, which are R/W# and E of the 6800 bus.
    std::optional<Pin> wr;
    std::optional<Pin> rd;
    /// To and from a handler, or a foot switch and lamps.
    std::optional<Pin> start;
    std::optional<Pin> running;
    std::optional<Pin> pass;
    std::optional<Pin> fail;
};

/// Those that are there, each with its key in a fixture.
[[nodiscard]] std::vector<std::pair<std::string_view, Pin>> pins_by_key(const Pins& pins);

/// The module that the simulator puts in a socket.
struct SimSettings {
    /// Where the OTP persists and the picture is left; empty for a blank module each time.
    Path state;
    /// A chip other than the panel's; empty for the panel's own.
    std::string chip;
    std::vector<std::string> faults;
    std::vector<std::string> traits;
    std::optional<Millivolts> vcom;
    /// The time constant with which a sensed VCOM nears that. It is a guess: no datasheet gives one.
    int vcom_settle_ms = 700;
    std::optional<Temperature> temperature;
};

struct Socket {
    std::string name = "A";
    /// Which adapter. With both empty it is the only one attached.
    std::string serial;
    std::string port;
    /// 0 for channel A, 1 for channel B.
    int channel = 0;
    /// The fixture's `[sim]` table with this socket's own keys over it. With several sockets, each has a
    /// folder of its name under `state`.
    SimSettings sim;
};

/// Argument lists that switch a bench supply. "{socket}" in an argument stands for the socket's name.
struct VppCommands {
    std::vector<std::string> on;
    std::vector<std::string> off;
    std::chrono::milliseconds timeout{10'000};
};

struct UsbId {
    std::uint16_t vendor = 0;
    std::uint16_t product = 0;
};

struct SpidevSettings {
    std::string device = "/dev/spidev0.0";
    /// The label of the GPIO chip; empty for a Raspberry Pi's header.
    std::string gpio_chip;
    SpiReads reads = SpiReads::automatic;
};

/// Whether a GPIO chip with this label is the header of some model of Raspberry Pi.
[[nodiscard]] bool is_pi_header(std::string_view label);
/// Throws an unsupported Error for a bus that spidev cannot carry.
void check_spidev_bus(BusKind bus);

/// A jig: one wiring and its sockets. docs/keys.md describes the file.
struct Fixture {
    std::string name;
    std::string description;
    Adapter adapter = Adapter::sim;
    BusKind bus = BusKind::spi4;
    /// False only for a simulator whose file names no bus: the caller then picks one that the chip speaks.
    bool bus_given = true;
    Pins pins;
    /// Never empty.
    std::vector<Socket> sockets;
    /// For an adapter whose EEPROM gives it an ID of its own.
    std::optional<UsbId> usb_id;
    SpidevSettings spidev;

    bool readback = true;
    std::optional<Hertz> write_clock;
    std::optional<Hertz> read_clock;
    /// Multiplies the FTDI pin-set opcodes that make up set-up and hold times, for long wires.
    int pin_hold = 1;

    VppMode vpp = VppMode::none;
    VppOrder vpp_order = VppOrder::datasheet;
    VppCommands vpp_commands;
    std::chrono::milliseconds vpp_settle{10};
    std::chrono::milliseconds vci_settle{10};
    /// No pixel controller's datasheet gives a width. This is what SSD1621 needs (section 13.1).
    static constexpr std::chrono::milliseconds usual_reset_pulse{10};
    std::chrono::milliseconds reset_pulse = usual_reset_pulse;

    [[nodiscard]] bool simulated() const { return adapter == Adapter::sim; }
    /// For a board that cuts the module's power while RES# is low.
    [[nodiscard]] bool has_short_reset() const { return reset_pulse < usual_reset_pulse; }
};

/// A program and its arguments. A program with a slash in its name is found from the file's folder.
[[nodiscard]] std::vector<std::string> read_command(const TomlTable& table, std::string_view key);

/// A shipped fixture by name, ignoring case, or a file.
[[nodiscard]] Fixture load_fixture(InputFiles& files, std::string_view name_or_file);

[[nodiscard]] std::vector<std::string_view> shipped_fixture_names();

}  // namespace epd
