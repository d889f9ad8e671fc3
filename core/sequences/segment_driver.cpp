#include "core/sequences/segment_driver.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "core/sequences/probes.hpp"

namespace epd {
namespace {

// Section 9. Registers 00 to 05 reach both chips of a pair.
namespace reg {
constexpr unsigned update = 0x00;
constexpr unsigned pulse = 0x01;
constexpr unsigned scale = 0x03;
constexpr unsigned options = 0x04;
constexpr unsigned lock = 0x05;
constexpr unsigned analog = 0x0A;
constexpr unsigned status = 0x0B;
constexpr unsigned segments = 0x10;
}  // namespace reg

constexpr std::uint32_t start_update = 1U << 22U;
constexpr std::uint32_t outputs_off = 1U << 21U;
constexpr std::uint32_t default_scale = 2U << 21U;
constexpr std::uint32_t clock_masked = 1U << 20U;
constexpr std::uint32_t inverted = 1U << 22U;
constexpr std::uint32_t force_transition = 1U << 19U;
constexpr std::uint32_t locked = 3U << 22U;
constexpr std::uint32_t regulator = 1U << 23U;
constexpr std::uint32_t converter = 1U << 22U;
constexpr std::uint32_t discharge = 1U << 21U;
constexpr std::uint32_t bias = 1U << 20U;
constexpr std::uint32_t buffer = 1U << 19U;
constexpr std::uint32_t sensor_and_adc = 3U << 16U;
constexpr std::uint32_t updating = 1U << 15U;

constexpr std::uint32_t data_mask = 0xFFFFFF;
constexpr int segments_a_register = 24;
constexpr unsigned segment_registers = 4;

/// An update may wait for the next tick of the slowest timing scale, 40 ms.
constexpr Duration update_start_limit = 100ms;

/// Where a chip's own registers begin: ADDR_MAP is high on the second.
unsigned page(Target target) {
    return target == Target::second ? 0x20 : 0x00;
}

Bytes bytes_of(std::uint32_t value) {
    return {low_byte(value >> 16U), low_byte(value >> 8U), low_byte(value)};
}

}  // namespace

SegmentDriver::SegmentDriver(Link& link) : link_(link) {
    link_.pulse_reset();
    link_.pause(1ms);
    if (link_.setup().readable()) {
        check_link();
    }
}

SegmentDriver::~SegmentDriver() {
    try {
        if (powered_) {
            const Link::Deferral deferral(link_);
            power_down();
        }
    } catch (const std::exception&) {
        // The chip also discharges itself when its supply goes (section 13.3).
    }
}

void SegmentDriver::write(unsigned address, std::uint32_t value) {
    if (address % page(Target::second) == reg::analog && (value & converter) != 0) {
        link_.note_supply(Link::Supply::booster, true);
    }
    link_.bus().exchange(1U << 31U | address << 25U | value);
}

std::uint32_t SegmentDriver::read(unsigned address) {
    return link_.bus().exchange(address << 25U) & data_mask;
}

void SegmentDriver::write_each(unsigned address, std::uint32_t value) {
    for (const Target target : link_.each_chip()) {
        write(page(target) + address, value);
    }
}

void SegmentDriver::check_link() {
    for (const Target target : link_.each_chip()) {
        const unsigned address = page(target) + reg::segments;
        for (const std::uint32_t pattern : {0xA53C69U, 0x5AC396U}) {
            write(address, pattern);
            expect_echo(bytes_of(pattern), bytes_of(read(address)));
        }
        write(address, 0);
    }
}

bool SegmentDriver::is_updating(Target target) {
    return (read(page(target) + reg::status) & updating) != 0;
}

bool SegmentDriver::busy() {
    return std::ranges::any_of(link_.each_chip(), [&](Target target) { return is_updating(target); });
}

bool SegmentDriver::comes_true(Duration limit, const std::function<bool()>& condition) {
    const Duration end = link_.bus().clock().now() + limit;
    while (!condition()) {
        if (link_.bus().clock().now() > end) {
            return false;
        }
        link_.pause(1ms);
    }
    return true;
}

void SegmentDriver::await_idle(Duration expected) {
    if (link_.setup().readable()) {
        link_.wait_while({.activity = "the update",
                          .timeout = link_.panel().refresh_deadline() + 4 * expected,
                          .finishes = true},
                         [&] { return busy(); });
    } else {
        // The figure that shows how many pulses an update takes cannot be read; four is generous.
        link_.pause(4 * expected);
    }
}

void SegmentDriver::power_up(const SegmentSettings& settings) {
    const PulseCode pulse = pulse_code(settings.pulse);
    powered_ = true;
    write_each(reg::analog, (settings.regulator ? regulator : 0) | converter | bias | buffer);
    link_.pause(400ms);  // table 13-2
    write(reg::pulse, pulse.steps << 16U);
    write(reg::scale, pulse.scale << 21U);
    write(reg::options, force_transition | (settings.inverted ? inverted : 0));
}

void SegmentDriver::update(const std::set<int>& segments, const SegmentSettings& settings) {
    await_idle();
    const int first_width = link_.panel().first_width;
    for (const Target target : link_.each_chip()) {
        std::array<std::uint32_t, segment_registers> values{};
        for (const int segment : segments) {
            if ((segment >= first_width) == (target == Target::second)) {
                const int own = target == Target::second ? segment - first_width : segment;
                values.at(static_cast<std::size_t>(own / segments_a_register)) |=
                    1U << own % segments_a_register;
            }
        }
        for (unsigned i = 0; i < segment_registers; ++i) {
            const unsigned address = page(target) + reg::segments + i;
            write(address, values.at(i));
            if (link_.setup().readable() && read(address) != values.at(i)) {
                throw unreliable_link(fmt::format("register {:02X} did not read back as written", address));
            }
        }
    }
    write(reg::update, start_update);
    if (link_.setup().readable() && !comes_true(update_start_limit, [&] { return busy(); })) {
        throw never_busy("the update", "check that the jig gives the chip its 32 kHz clock on CL");
    }
    await_idle(settings.pulse);
}

SegmentDriver::Trial SegmentDriver::try_update(Outputs outputs) {
    // Long enough for a slow adapter to see each chip at work.
    constexpr auto pulse = 200ms;
    SegmentSettings settings = link_.panel().segments;
    settings.pulse = pulse;
    power_up(settings);
    write(reg::update, start_update | (outputs == Outputs::off ? outputs_off : 0));
    const bool began = std::ranges::all_of(link_.each_chip(), [&](Target target) {
        return comes_true(update_start_limit, [&] { return is_updating(target); });
    });
    const bool ended = comes_true(20 * pulse, [&] { return !busy(); });
    if (!ended) {
        link_.pulse_reset();
        link_.pause(1ms);
    }
    switch_off();
    return !ended ? Trial::never_ended : began ? Trial::ran : Trial::never_began;
}

void SegmentDriver::power_down() {
    powered_ = false;
    await_idle();
    switch_off();
}

void SegmentDriver::sleep() {
    power_down();
    // Last, since the discharge is taken to be timed by the clock (derived).
    write(reg::scale, default_scale | clock_masked);
}

void SegmentDriver::switch_off() {
    powered_ = false;
    write(reg::update, outputs_off);
    write_each(reg::analog, 0);
    write_each(reg::analog, discharge);
    link_.pause(50ms);
    link_.note_supply(Link::Supply::booster, false);
}

void SegmentDriver::lock() {
    write(reg::lock, locked);
    if (!link_.setup().readable()) {
        return;
    }
    for (const Target target : link_.each_chip()) {
        const unsigned address = page(target) + reg::segments;
        const std::uint32_t before = read(address);
        write(address, before ^ 1U);
        if (read(address) != before) {
            const std::string_view which = link_.panel().chips == 1   ? "chip"
                                           : target == Target::second ? "second chip"
                                                                      : "first chip";
            throw Error(Outcome::fail, Cause::not_locked,
                        fmt::format("the {} still takes writes after it was locked", which),
                        "reject the unit");
        }
    }
}

unsigned SegmentDriver::sense_temperature() {
    write(reg::analog, sensor_and_adc);
    link_.pause(100ms);  // the datasheet gives no conversion time
    const std::uint32_t status = read(reg::status);
    write(reg::analog, 0);
    check_link();
    return status >> 18U;
}

bool SegmentDriver::reset_clears_registers() {
    write(reg::analog, sensor_and_adc);
    link_.pulse_reset();
    link_.pause(1ms);
    return read(reg::analog) == 0;
}

double segment_sensor_celsius(unsigned code) {
    constexpr auto table = std::to_array<std::pair<double, double>>({{20, -10},
                                                                     {21, -5},
                                                                     {22, 0},
                                                                     {24, 5},
                                                                     {25, 10},
                                                                     {27, 15},
                                                                     {28, 20},
                                                                     {29, 25},
                                                                     {31, 30},
                                                                     {32, 35},
                                                                     {34, 40}});
    const double reading = code;
    for (std::size_t i = 1; i < table.size() && reading >= table.front().first; ++i) {
        const auto [low_code, low] = table.at(i - 1);
        const auto [high_code, high] = table.at(i);
        if (reading <= high_code) {
            return low + (high - low) * (reading - low_code) / (high_code - low_code);
        }
    }
    const auto [edge_code, edge] = reading < table.front().first ? table.front() : table.back();
    return edge + 3.5 * (reading - edge_code);
}

PulseCode pulse_code(std::chrono::milliseconds pulse) {
    // The default scale first.
    for (const std::uint32_t scale : {2U, 1U, 0U, 3U}) {
        const std::chrono::milliseconds step(5U << scale);
        if (pulse % step == 0ms && pulse >= step && pulse <= 256 * step) {
            return {.steps = low_byte(pulse / step), .scale = scale};  // 256 steps are written as 0
        }
    }
    throw invalid(fmt::format("SSD1621 cannot make a pulse of {} ms", pulse.count()),
                  "use 1 to 256 steps of 5, 10, 20 or 40 ms");
}

}  // namespace epd
