#include "core/sequences/startup.hpp"

#include <fmt/core.h>

namespace epd {
namespace {

DriveRegisters initial_registers(const Panel& panel, const DriveRegisters& over) {
    // Inserting leaves what is there, so the most specific source goes first.
    DriveRegisters registers = over;
    registers.insert(panel.drive.begin(), panel.drive.end());
    if (panel.border) {
        registers.emplace(Op::border, Bytes{*panel.border});
    }
    if (!panel.booster.empty()) {
        registers.emplace(Op::booster, panel.booster);
    }
    for (const SetField& field : panel.chip->initial_code) {
        registers.emplace(field.op, to_bytes(std::span(field.fallback).first(field.size)));
    }
    registers.erase(Op::write_vcom);
    return registers;
}

std::size_t temperature_size(const Chip& chip) {
    return chip.has_whole_degrees() ? 1 : 2;
}

void select_sensor(Link& link, Sensor sensor) {
    if (link.chip().has_internal_sensor && sensor != Sensor::forced) {
        link.send(Op::select_sensor, {low_byte(sensor == Sensor::internal ? 0x80 : 0x48)});
    }
}

/// The chip reads whichever register of the external sensor 0x1C last pointed at, and no reset reaches that
/// sensor. Derived: that the temperature is register 0, as on an LM75. It may leave the clock on.
void point_sensor_at_temperature(Link& link) {
    if (link.sensor_points_away()) {
        command_sensor(link, Bytes(3));
    }
}

}  // namespace

void reset(Link& link) {
    link.pulse_reset();
    link.address(link.everyone());
    const bool has_soft_reset = link.chip().sequences == Sequences::ssd1619a;
    link.await_reset(has_soft_reset);
    // Were it lost on the way, a finished unit would read as blank. BUSY is the only sign that it arrived.
    for (int attempt = 0; has_soft_reset && attempt < 2; ++attempt) {
        link.send(Op::soft_reset);
        if (link.await({"the software reset"})) {
            break;
        }
    }
    send_block_setup(link);
}

void send_block_setup(Link& link) {
    if (link.chip().needs_block_setup) {
        link.send(Op::analog_block, {0x54});
        link.send(Op::digital_block, {0x3B});
    }
}

void activate(Link& link, unsigned stages, const Wait& wait) {
    link.send(Op::update_stages, {low_byte(stages)});
    link.send(Op::activate);
    link.await(wait);
}

void enable_clock(Link& link) {
    activate(link, stage::clock_on, {"the start of the clock"});
}

void disable_clock(Link& link) {
    activate(link, stage::clock_off, {"the stop of the clock"});
}

bool skips_sources(const Panel& panel) {
    const int skipped = panel.chip->skippable_sources;
    return skipped > 0 && panel.source_offset == skipped && panel.chips == 1 &&
           panel.canvas.width <= panel.chip->sources - 2 * skipped;
}

void send_initial_code(Link& link, const Drive& drive, Purpose purpose) {
    const Panel& panel = link.panel();
    const int last_gate = std::max(panel.canvas.height, link.chip().fewest_gates) - 1;
    const std::uint8_t scan = panel.wiring.gates_split ? 0x02 : 0x00;
    link.send(Op::driver_output, {low_byte(last_gate), low_byte(last_gate >> 8), scan});
    // Each gate keeps the RAM row of its own number (SSD1619A rev 0.10, section 8.2).
    if (const int first_gate = panel.wiring.gate_offset; first_gate != 0) {
        link.send(Op::gate_start, {low_byte(first_gate), low_byte(first_gate >> 8)});
    }
    // Ascending opcodes are also the datasheets' order: 03, 04, 3A, 3B, 3C.
    for (const auto& [op, data] : initial_registers(panel, drive.registers)) {
        link.send(op, data);
    }
    if (skips_sources(panel)) {
        link.send(Op::ram_options, {0x00, 0x80});
    } else if (panel.chips > 1 && link.chip().cascade_option != 0) {
        link.send(Op::ram_options, {0x00, link.chip().cascade_option});
    }
    select_sensor(link, panel.temperature.sensor);
    for (const Instruction& instruction : panel.extra_init) {
        // 0x37 also selects the slot that the sensed code will be burned into.
        if (purpose == Purpose::sensing && instruction.op == Op::write_options) {
            continue;
        }
        link.send(instruction.op, instruction.data);
        link.await_any(instruction.op, "the profile's init commands");
    }
    point_sensor_at_temperature(link);
    if (purpose == Purpose::sensing && drive.own_set_at) {
        load_temperature(link, {Sensor::forced, *drive.own_set_at});
        activate(link, stage::clock_on | stage::load_lut, {"the loading of the LUT"});
    }
    if (!drive.lut.empty()) {
        link.send(Op::write_lut, drive.lut);
    }
}

void command_sensor(Link& link, ByteView parameters) {
    enable_clock(link);
    link.send(Op::write_sensor, parameters);
    link.await({"the command to the temperature sensor"});
}

void load_temperature(Link& link, const TemperatureSource& source) {
    const Wait wait{"the temperature reading"};
    if (source.sensor == Sensor::external) {
        point_sensor_at_temperature(link);
    }
    select_sensor(link, source.sensor);
    if (source.sensor == Sensor::forced) {
        const unsigned code = source.forced.code();
        const Bytes value{low_byte(code >> 4U), low_byte(code << 4U)};
        link.send(Op::write_temperature, std::span(value).first(temperature_size(link.chip())));
    } else if (link.chip().has_temperature_command) {
        enable_clock(link);
        link.send(Op::load_temperature);
        link.await(wait);
        disable_clock(link);
    } else {
        // No documented value of 0x22 loads the temperature without the LUT.
        activate(link, stage::clock_on | stage::load_temperature | stage::load_lut | stage::clock_off, wait);
    }
}

Pending<std::optional<Temperature>> ask_temperature(Link& link) {
    const Chip& chip = link.chip();
    return [&chip, asked = ask_twice("the temperature", [&] {
                       return link.ask(Op::read_temperature, temperature_size(chip));
                   })] {
        Bytes reply = asked();
        reply.resize(2);
        const Temperature temperature =
            Temperature::from_code(unsigned{reply[0]} << 4U | unsigned{reply[1]} >> 4U);
        return temperature == chip.hottest() ? std::nullopt : std::optional{temperature};
    };
}

void require_sound_sensor(const Chip& chip, double celsius) {
    if (!chip.sensor_range.contains(celsius)) {
        throw Error(
            Outcome::fail, Cause::no_temperature,
            fmt::format("the temperature sensor reads {} C, which is outside its range of {} C to {} C",
                        celsius, chip.sensor_range.lowest_c, chip.sensor_range.highest_c),
            "reject the unit; if good ones fail too, check which sensor the profile names");
    }
}

void load_lut_from_otp(Link& link, DisplayMode mode) {
    const unsigned mode_bit = mode == DisplayMode::partial ? stage::mode_2 : 0U;
    activate(link, stage::clock_on | stage::load_lut | mode_bit | stage::clock_off,
             {"the loading of the LUT"});
}

std::uint8_t read_status(Link& link) {
    return ask_twice("the status", [&] { return link.ask_status(); })().front();
}

void enter_deep_sleep(Link& link, int mode) {
    link.send(Op::deep_sleep, {low_byte(mode == 2 ? 0x03 : 0x01)});
}

}  // namespace epd
