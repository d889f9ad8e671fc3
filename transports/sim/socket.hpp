#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/bus_kind.hpp"
#include "core/base/clock.hpp"
#include "core/base/quantities.hpp"
#include "core/image/picture.hpp"
#include "core/image/wiring.hpp"

namespace epd::sim {

/// The module to simulate. docs/simulator.md lists the faults, the traits and the files under `state`.
struct ModuleSpec {
    std::string chip = "ssd1680";
    int chips = 1;
    /// How the module's bus-select pins are strapped.
    BusKind strap = BusKind::spi4;

    /// The glass; a width of 0 means every source and gate of the chip.
    Canvas glass;
    int source_offset = 0;
    /// Columns on the first chip of a pair; 0 for all of its sources.
    int first_width = 0;

    GlassWiring wiring;
    Millivolts vcom{-1800};
    /// The time constant with which sensing nears that from nine tenths of it; 0 for at once.
    int vcom_settle_ms = 0;
    Temperature temperature{23 * 16};
    std::vector<std::string> faults;
    std::vector<std::string> traits;
    /// Where the OTP persists and the picture is left; empty for neither.
    std::filesystem::path state;
    std::uint32_t seed = 1;
    /// Divides every BUSY time above 20 ms, down to no less than that, for tests that wait in real time.
    int speed = 1;

    /// The chip that the host's profile names, if known. `open_bus` holds the host to the module's own
    /// command table only when this is the module's chip; otherwise it lets pass what a sibling chip would
    /// take.
    std::string host_chip;
};

enum class Level : std::uint8_t { low, high, floating };

/// What the jig does to the module's connector. A floating input reads high, through the adapter's pull-up.
struct HostPins {
    bool vci = false;
    bool vpp = false;
    Level reset = Level::floating;
    Level cs = Level::floating;
    Level cs2 = Level::floating;
    Level dc = Level::floating;
    Level scl = Level::floating;
    /// SDA, or MOSI of the SSD1621.
    Level sda = Level::floating;
    /// WR# or R/W#, and RD# or E.
    Level wr = Level::floating;
    Level rd = Level::floating;
    /// D7-D0 of a parallel bus, when the host drives them.
    std::optional<std::uint8_t> data;

    bool operator==(const HostPins&) const = default;
};

/// What the module drives back.
struct ModulePins {
    Level busy = Level::floating;
    /// SDA, or MISO of the SSD1621.
    Level sda = Level::floating;
    std::optional<std::uint8_t> data;
};

/// A simulated module at its connector: pins in, pins out. It checks bus timing against the times given,
/// which must never go back.
class Socket {
public:
    /// An unknown chip, fault or trait is an invalid-input Error.
    explicit Socket(const ModuleSpec& spec);
    Socket(const Socket&) = delete;
    Socket& operator=(const Socket&) = delete;
    ~Socket();

    void drive(const HostPins& pins, Duration at);
    [[nodiscard]] ModulePins sense(Duration at);

    /// What the host did against the datasheet since the last call.
    [[nodiscard]] std::vector<std::string> take_violations();
    /// What the module saw since the last call, a line each: "VCI on", "VPP off", "RESET", a command with its
    /// first parameters as "44 00 15", "BURN 30" as a burn starts and "BURN END" as it ends. Empty unless
    /// `record_events` was called.
    [[nodiscard]] std::vector<std::string> take_events();
    void record_events();

    /// The operator takes the module out; later, puts in a blank one, or the same one again.
    void remove_module(Duration at);
    void insert_module(bool blank, Duration at);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace epd::sim
