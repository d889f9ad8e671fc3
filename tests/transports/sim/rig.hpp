#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/transports/sim/replay.hpp"
#include "transports/sim/sim_bus.hpp"

namespace epd::test {

using namespace std::chrono_literals;
using sim::ModuleSpec;

/// A powered, reset module on a strict bus, worked in the datasheets' own notation.
class SimRig {
public:
    /// The host speaks the bus that the module is strapped for, at a clock that every chip takes.
    explicit SimRig(const ModuleSpec& spec = {}, bool pins = false);
    SimRig(ModuleSpec spec, const BusSettings& settings, bool pins = false);

    /// Commands in hex with semicolons between, waiting for BUSY after each: "22 80; 20".
    void send(std::string_view commands);
    /// The same with no waits.
    void blurt(std::string_view commands);
    void write(std::uint8_t command, const Bytes& data);
    [[nodiscard]] std::string read(std::uint8_t command, std::size_t count);
    /// From the start of the window.
    [[nodiscard]] Bytes read_ram(std::size_t count);

    /// How long BUSY took to fall, to a millisecond. It gives up after a minute.
    Duration wait();
    void sleep(Duration time);
    /// RES#, 0x12, and 0x74 and 0x7E where they are needed.
    void reset();
    /// Starts the clock, then switches VPP on and lets it settle.
    void prepare_burn();
    /// That, then `commands`, then VPP off and a reset.
    void burn(std::string_view commands);
    /// Fills the B/W plane with `image` and then blank, and leaves the counter at its start.
    void stage(Bytes image);
    [[nodiscard]] Bytes read_waveform(std::size_t count);
    void load_lut();

    std::string chip;
    std::unique_ptr<Bus> bus;
};

/// The message of the simulator's Error.
template <typename Action>
std::string objection(Action&& action) {
    const Error error = error_of(action);
    CHECK(error.outcome() == Outcome::station_error);
    CHECK(error.cause_name() == "simulator");
    return error.what();
}

/// No two neighbours are alike, and none is 00 or FF.
[[nodiscard]] Bytes varied_bytes(std::size_t count);

}  // namespace epd::test
