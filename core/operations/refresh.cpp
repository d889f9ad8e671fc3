#include "core/operations/refresh.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/operations/lut.hpp"
#include "core/sequences/analog.hpp"
#include "core/sequences/display.hpp"
#include "core/sequences/probes.hpp"
#include "core/waveform/analysis.hpp"

namespace epd {
namespace {

// No ink moves in less.
constexpr Duration shortest_refresh = 100ms;
// No booster takes longer to start and stop.
constexpr Duration slowest_booster = 1s;

double in_seconds(Duration duration) {
    return std::chrono::duration<double>(duration).count();
}

/// Zero if it is not known.
Duration length_of(const Panel& panel, DisplayMode mode, const std::optional<Drive>& drive) {
    if (!drive) {
        return {};
    }
    DriveRegisters registers = drive->registers;
    registers.insert(panel.drive.begin(), panel.drive.end());
    const double seconds =
        lut_seconds(*panel.chip, drive->lut,
                    {panel.canvas.height, registers, mode == DisplayMode::partial ? any_set : 0});
    return std::chrono::duration_cast<Duration>(std::chrono::duration<double>(seconds));
}

/// What the temperature register holds, which a restart would put back to its reset value.
Temperature leave_witness(Link& link, const Pending<std::optional<Temperature>>& asked) {
    if (const auto held = asked()) {
        return *held;
    }
    load_temperature(link, {Sensor::forced, room_temperature});
    return room_temperature;
}

}  // namespace

void refresh_and_judge(Unit& unit, DisplayMode mode, const std::optional<Drive>& drive,
                       const std::function<void()>& restore_ram) {
    Link& link = unit.link();
    const Duration expected = length_of(link.panel(), mode, drive);
    const bool readable = unit.setup().readable();
    const Pending<std::optional<Temperature>> asked = readable ? ask_temperature(link) : nullptr;
    link.check_interruption();
    const Duration start = link.bus().clock().now();
    if (readable && unit.chip().has(Feature::supply_detection) && !raise_hv(link)) {
        // An empty socket reads as not ready too.
        check_link(link);
        throw hv_failure();
    }
    const Temperature witness = readable ? leave_witness(link, asked) : Temperature{};

    const bool booster_ran = link.booster_is_on();
    const Duration taken = refresh(link, mode, expected);
    const Duration whole = link.bus().clock().now() - start;
    unit.recorder.note(
        {"refresh_ms", std::int64_t{whole / 1ms}, "Refresh", fmt::format("{:.2f} s", in_seconds(whole))});
    // Only the time shows whether a chip that hides its set had one.
    const bool goes_by_time = readable && !drive && unit.setup().has_busy();
    const Duration driven = goes_by_time && taken < slowest_booster + shortest_refresh
                                ? std::max(taken - time_booster(link, booster_ran), Duration{})
                                : taken;
    if (restore_ram) {
        restore_ram();
    }
    const Pending<std::optional<Temperature>> held = readable ? ask_temperature(link) : nullptr;
    unit.module.rest_after_refresh();
    if (readable && held() != witness) {
        unit.module.wake();
        check_link(link);
        throw Error(
            Outcome::station_error, Cause::refresh_cut_short, "the chip restarted during the refresh",
            "check that VCI holds up while the booster runs; if it does, and other modules draw well, "
            "reject the unit");
    }
    if (readable && !drive && !unit.setup().has_busy()) {
        unit.recorder.warn(
            "this chip cannot show its waveform, and with no BUSY wire nothing says that it has one: look at "
            "the glass");
    } else if (taken < expected / 4) {
        unit.recorder.warn(fmt::format("the refresh took {:.2f} s, far shorter than its waveform's {:.2f} s",
                                       in_seconds(taken), in_seconds(expected)));
    } else if (goes_by_time && driven < shortest_refresh) {
        throw Error(Outcome::unsupported, Cause::no_waveform,
                    fmt::format("there is no LUT: the refresh took {:.2f} s besides the booster's start and "
                                "stop, so the module's OTP has no waveform for this temperature",
                                in_seconds(driven)),
                    how_to_get_lut(unit.chip()));
    }
}

}  // namespace epd
