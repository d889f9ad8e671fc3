// What a pixel controller does with its clock and analog blocks: updates, temperature, sensing and detection.

#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "transports/sim/dies/lut.hpp"
#include "transports/sim/dies/pixel_die.hpp"

namespace epd::sim {
namespace {

// The stages of 0x22, which run from the top bit down.
constexpr unsigned clock_on = 0x80;
constexpr unsigned analog_on = 0x40;
constexpr unsigned read_sensor = 0x20;
constexpr unsigned read_lut = 0x10;
constexpr unsigned second_mode = 0x08;
constexpr unsigned display = 0x04;
constexpr unsigned analog_off = 0x02;
constexpr unsigned clock_off = 0x01;

constexpr std::uint8_t internal_sensor = 0x80;

/// A nibble of 0x21: bypass as 0, or invert.
bool with_option(bool bit, unsigned option) {
    return ((option & 4U) == 0 && bit) != ((option & 8U) != 0);
}

}  // namespace

void PixelDie::activate() {
    if (facts_.needs_block_setup &&
        (held(Op::analog_block)[0] != 0x54 || held(Op::digital_block)[0] != 0x3B)) {
        violation(fmt::format("{} needs 74=54 and 7E=3B after each reset, before command 20", facts_.name),
                  Excuse::other_chip);
    }
    const auto has = [stages = held(Op::stages)[0]](unsigned stage) { return (stages & stage) != 0; };
    Duration length = 1ms;
    Task task = Task::other;
    const bool slow_booster = board_.traits.has(Trait::slow_booster);
    const bool had_clock = clock_ || has(clock_on);
    clock_ = had_clock;
    if (has(analog_on) && require_running(false, "the analog block")) {
        length += analog_ ? 0ms : slow_booster ? 95ms : 80ms;
        analog_ = true;
    }
    if (has(read_sensor) && require_running(false, "reading the sensor")) {
        load_temperature();
        length += 5ms;
    }
    if (has(read_lut) && require_running(false, "loading a LUT")) {
        load_lut(in_mode_2());
        length += 2ms;
    }
    if (has(display) && require_running(true, "a refresh") && lut_frames() > 0 && !lacks_soft_start()) {
        const bool cut = board_.faults.has(Fault::short_refresh);
        const bool restarts = board_.faults.has(Fault::restart_in_refresh);
        task = cut || restarts ? Task::failing_refresh : Task::refresh;
        const Duration least = board_.traits.has(Trait::long_refresh) && !in_mode_2() ? 90s : 0s;
        length += std::max(lut_frames() * frame_time(), least) / (cut ? 50 : restarts ? 2 : 1);
    }
    if (has(analog_off)) {
        length += !analog_ ? 0ms : slow_booster ? 140ms : 20ms;
        analog_ = false;
    }
    clock_ &= !has(clock_off);
    start(task, length);
    share_clock(clock_ ? never : had_clock ? ends_ : long_ago);
}

bool PixelDie::lacks_soft_start() const {
    constexpr std::size_t with_no_reset_value = 5;
    return board_.traits.has(Trait::needs_soft_start) &&
           facts_.length(Op::soft_start) == with_no_reset_value && is_blank(held(Op::soft_start));
}

bool PixelDie::in_mode_2() const {
    // On SSD1607 that bit asks for the initial display instead.
    return (held(Op::stages)[0] & second_mode) != 0 && !facts_.is(Generation::ssd1607);
}

void PixelDie::hold_temperature(unsigned code) {
    held(Op::write_temperature) = {low_byte(code >> 4U), low_byte(code << 4U)};
    held(Op::write_temperature).resize(facts_.length(Op::write_temperature));
}

void PixelDie::load_temperature() {
    unsigned code = board_.spec.temperature.code();
    if (held(Op::choose_sensor)[0] != internal_sensor) {
        if (board_.faults.has(Fault::no_external_sensor)) {
            return;
        }
        // An LM75's registers: temperature in eighths, configuration, and limits of 75 and 80 degrees.
        code = std::array{code & ~1U, 0U, 0x4B0U, 0x500U}.at(sensor_pointer_ & 3U);
    }
    hold_temperature(code);
}

void PixelDie::command_sensor() {
    constexpr std::uint8_t address_only = 0xC0;
    if (require_running(false, "a command to the sensor")) {
        if (held(op_)[0] < address_only) {
            sensor_pointer_ = held(op_)[0];
        }
        start(Task::other, 2ms);
    }
}

std::int64_t PixelDie::lut_frames() const {
    return frames_in(facts_, held(Op::write_lut), in_mode_2());
}

Duration PixelDie::frame_time() const {
    // SSD1607's are in its command table. The others are worked back from the table of frame rates, which
    // covers codes 2 to 14. SSD1680 and SSD1677 give no rates at all.
    static constexpr std::array ssd1607_us{30, 34, 38, 40, 44,  46,  52,  56,
                                           62, 68, 78, 88, 104, 125, 156, 208};
    static constexpr std::array ssd1675a_us{12, 14, 16, 19, 22, 26,  30,  36,
                                            42, 50, 58, 68, 88, 118, 158, 208};
    if (const int code = facts_.is(Generation::ssd1683) ? held(Op::write_lut)[224] & 0x0F : 0; code != 0) {
        return code <= 8 ? Duration(40ms) / code : Duration(80ms) / (2 * code - 15);
    }
    if (facts_.parameters(Op::line_width) == absent) {
        return 20ms;
    }
    const auto& widths = facts_.is(Generation::ssd1607) ? ssd1607_us : ssd1675a_us;
    const int lines = line_in(Op::gate_count) + 1 + (held(Op::dummy_lines)[0] & 0x7F);
    return lines * widths.at(held(Op::line_width)[0] & 0x0FU) * 1us;
}

std::optional<int> PixelDie::row_at(int gate) const {
    const int rows = facts_.gates + facts_.spare_rows;
    const int lines = std::min(line_in(Op::gate_count) + 1, rows);
    const int first = held(Op::first_gate).empty() ? 0 : line_in(Op::first_gate);
    const unsigned scan = held(Op::gate_count)[2];
    int row = (scan & 4U) != 0 ? gate ^ 1 : gate;
    if ((scan & 2U) != 0) {
        row = row / 2 + row % 2 * (facts_.gates / 2);
    }
    if (row < first || row >= std::min(first + lines, rows)) {
        return std::nullopt;
    }
    return (scan & 1U) != 0 ? 2 * first + lines - 1 - row : row;
}

void PixelDie::finish_refresh() {
    const bool two_planes = !facts_.is(Generation::ssd1607);
    const unsigned options = two_planes ? held(Op::ram_options)[0] : 0U;
    // 21=xx 80 moves the RAM's first column to source 8 and leaves out the last eight sources.
    const int margin = facts_.length(Op::ram_options) == 2 && (held(Op::ram_options)[1] & 0x80) != 0 ? 8 : 0;
    const bool colour =
        two_planes && board_.glass.has_accent() && (!in_mode_2() || facts_.mode_2_groups == 0);
    const auto greys = greys_of(facts_, held(Op::write_lut), in_mode_2());
    const bool differential = in_mode_2() && !colour && !greys;
    std::optional<int> last_gate;
    std::optional<int> row;
    board_.glass.refresh(index_, [&](int source, int gate) -> std::optional<Ink> {
        if (std::exchange(last_gate, gate) != gate) {
            row = row_at(gate);
        }
        if (!row || source < margin || source >= facts_.sources - margin) {
            return std::nullopt;
        }
        const bool white = with_option(ram_.bit(Plane::mono, source - margin, *row), options);
        const bool red = with_option(ram_.bit(Plane::red, source - margin, *row), options >> 4U);
        if (greys) {
            return greys->at((white ? 1U : 0U) + (red ? 2U : 0U));
        }
        if (differential && white == red) {
            return std::nullopt;
        }
        if (colour && red) {
            return Ink::accent;
        }
        return white ? Ink::white : Ink::black;
    });
    // With ping-pong the planes change places, so the picture just shown is the next update's old one. The
    // bit for mode 2 is F6 of a ten-byte 0x37; SSD1675A's seven bytes have it at E6, and one for mode 1 at
    // E7.
    const Bytes& display_options = held(Op::write_options);
    const bool swaps = display_options.size() == 10
                           ? in_mode_2() && (display_options[5] & 0x40) != 0
                           : two_planes && (display_options.at(4) & (in_mode_2() ? 0x40 : 0x80)) != 0;
    if (swaps) {
        std::swap(ram_.bytes(Plane::mono), ram_.bytes(Plane::red));
    }
}

void PixelDie::sense_vcom() {
    if (!require_running(true, "VCOM sensing")) {
        return;
    }
    const bool under_vpp = board_.vpp || board_.now - board_.vpp_changed < vpp_settling;
    if (under_vpp) {
        violation("VCOM sensing began under VPP, which must have been off for 5 ms");
    }
    if (lut_frames() == 0) {
        violation("VCOM sensing needs a LUT, and none is loaded");
    }
    const int seconds = (held(Op::sense_time)[0] & 0x0F) + 1;
    const int settle_ms = board_.spec.vcom_settle_ms;
    const double reached = settle_ms == 0 ? 1 : 1 - 0.1 * std::exp(-1000.0 * seconds / settle_ms);
    const long code = std::lround(-reached * board_.vcom.value / facts_.vcom_step_millivolts);
    held(Op::write_vcom) = {low_byte(under_vpp || lut_frames() == 0 ? 0 : std::clamp(code, 0L, 255L))};
    start(Task::sensing, seconds * 1s);
}

void PixelDie::detect_vci() {
    const int level = held(op_)[0] & 7;
    if (level < facts_.lowest_vci_code) {
        violation(fmt::format("VCI detection has no level {}", level));
    }
    if (require_running(true, "VCI detection")) {
        int supply_millivolts = 3300;
        if (board_.faults.has(Fault::low_vci)) {
            const int given = board_.faults.value(Fault::low_vci);
            supply_millivolts = given != 0 ? given : 2100;
        }
        vci_low_ = supply_millivolts < 1900 + 100 * level;
        start(Task::other, 2ms);
    }
}

void PixelDie::detect_hv() {
    if (require_running(true, "HV detection")) {
        hv_low_ = board_.faults.has(Fault::hv_not_ready) || lacks_soft_start();
        // SSD1680 tries after each cool-down, and stops at the first success.
        const int cooling = held(op_).empty() ? 0 : held(op_)[0];
        const int tries = hv_low_ ? cooling & 7 : std::min(cooling & 7, 1);
        start(Task::other, 2ms + tries * ((cooling >> 4 & 7) + 1) * 10ms);
    }
}

void PixelDie::enter_sleep() {
    const bool old = facts_.is(Generation::ssd1607);
    const int mode = held(op_)[0] & (old ? 1 : 3);
    if (mode == 2 || (mode == 1 && !facts_.has_light_sleep)) {
        violation(fmt::format("deep sleep takes 00{} or 03, and got {:02X}",
                              facts_.has_light_sleep ? ", 01" : "", mode),
                  mode == 1 ? Excuse::other_chip : Excuse::bad_wiring);
        return;
    }
    asleep_ = mode != 0;
    if (mode == 3 || (old && asleep_)) {
        ram_.scramble(board_.random);
    }
}

}  // namespace epd::sim
