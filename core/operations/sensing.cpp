#include "core/operations/sensing.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/operations/findings.hpp"
#include "core/sequences/analog.hpp"

namespace epd {

std::string describe(const VcomLimits& limits) {
    return fmt::format("{} to {}", to_string(limits.min), to_string(limits.max));
}

VcomLimits vcom_limits(const Setup& setup, std::optional<Millivolts> min, std::optional<Millivolts> max) {
    const VcomLimits& profile = setup.panel().vcom_limits;
    const VcomLimits limits{min.value_or(profile.min), max.value_or(profile.max)};
    const VcomScale& scale = setup.chip().vcom;
    // A code outside the chip's table is never good, whatever the limits say.
    const VcomLimits usable{std::max(limits.min, scale.lowest), std::min(limits.max, scale.highest)};
    if (usable.min > usable.max || limits.max > Millivolts{0}) {
        throw invalid(fmt::format("the VCOM limits {} are not a range within {}'s {}", describe(limits),
                                  setup.chip().title, describe({scale.lowest, scale.highest})),
                      "the limits are signed volts, the more negative one first: --min -2.5 --max -1.0");
    }
    return usable;
}

Sensing::Sensing(const Setup& setup, const SenseOptions& options)
    : duration(options.duration),
      limits(vcom_limits(setup, options.min, options.max)),
      lut(choose_lut(setup, options.lut, std::nullopt, DisplayMode::full)) {
    // Modules with an SSD1607 often have no sensor, and so always use the same set.
    lut.needs_reading = setup.chip().has_internal_sensor;
    // Sensing leaves out a 0x37, which also selects the slot that is burned.
    lut.follows_init = false;
}

Registers Sensing::measure(Unit& unit, const Drive& drive) const {
    Link& link = unit.link();
    sense_vcom(link, drive, duration);
    const Pending<Registers> asked = ask_registers(link);
    const Pending<Bytes> lut_held =
        link.chip_state().shows_lut() ? link.ask(Op::read_lut, drive.lut.size()) : nullptr;
    check_sensing_witness(link);
    if (lut_held && lut_held() != drive.lut) {
        throw unreliable_link("the LUT for VCOM sensing did not read back as written");
    }
    Registers sensed = asked();
    judge(unit, sensed.vcom);
    unit.job.sensed = {sensed.vcom, drive.lut, duration};
    return sensed;
}

std::uint8_t Sensing::sense(Unit& unit, const Drive& drive) const {
    enable_clock(unit.link());
    const std::uint8_t code = measure(unit, drive).vcom;
    disable_clock(unit.link());
    return code;
}

void Sensing::judge(Unit& unit, std::uint8_t code) const {
    note_vcom(unit, code, limits);
    if (const Millivolts volts = vcom_volts(unit.chip(), code); !limits.contains(volts)) {
        throw Error(
            Outcome::fail, Cause::vcom_out_of_limits,
            fmt::format("the sensed VCOM of {} is outside the limits {}", to_string(volts), describe(limits)),
            "reject the unit; if many fail, check the limits and the LUT used for sensing")
            .during("VCOM sensing");
    }
}

std::uint8_t Sensing::fixed_code(const Chip& chip, Millivolts volts) const {
    const std::uint8_t code = vcom_code(chip, volts);
    if (!limits.contains(volts)) {
        throw invalid(fmt::format("{} is outside the VCOM limits {}", to_string(volts), describe(limits)),
                      "correct the value, or the limits");
    }
    return code;
}

}  // namespace epd
