#pragma once

#include <string_view>

#include "core/bus.hpp"
#include "core/profile/fixture.hpp"
#include "core/profile/panel.hpp"

namespace epd {

/// A panel on a fixture, checked to fit. Operations ask it for what they need before any hardware is touched,
/// and each `require` throws an unsupported Error that says what would work.
class Setup {
public:
    Setup(Panel panel, Fixture fixture);

    [[nodiscard]] const Panel& panel() const { return panel_; }
    [[nodiscard]] const Chip& chip() const { return *panel_.chip; }
    [[nodiscard]] const Fixture& fixture() const { return fixture_; }
    [[nodiscard]] const BusSettings& bus() const { return bus_; }

    [[nodiscard]] bool readable() const { return fixture_.readback && chip().readable_over(bus_.kind); }
    /// Whether the options, the VCOM and any user ID can be read.
    [[nodiscard]] bool shows_registers() const { return readable() && chip().options.size > 0; }

    /// A board may lack either wire.
    [[nodiscard]] bool has_busy() const { return fixture_.simulated() || fixture_.pins.busy.has_value(); }
    [[nodiscard]] bool has_reset() const { return fixture_.simulated() || fixture_.pins.reset.has_value(); }

    void require(Feature feature) const;
    /// `what` completes "... needs to read from the chip".
    void require_readback(std::string_view what) const;
    /// A way to supply the programming voltage, and the wires that make it safe.
    void require_vpp() const;

private:
    Panel panel_;
    Fixture fixture_;
    BusSettings bus_;
};

}  // namespace epd
