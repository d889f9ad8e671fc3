#pragma once

#include <cstdint>
#include <functional>
#include <set>

#include "core/sequences/link.hpp"

// SSD1621 (datasheet of December 2007), alone or as a pair on one bus. It has registers where the other
// controllers have commands, and no OTP.

namespace epd {

class SegmentDriver {
public:
    enum class Outputs { off, on };
    enum class Trial { ran, never_began, never_ended };

    /// Steps 3 and 4 of table 15-1; then, where the fixture can read, proves the link to each chip.
    explicit SegmentDriver(Link& link);
    SegmentDriver(const SegmentDriver&) = delete;
    SegmentDriver& operator=(const SegmentDriver&) = delete;
    /// Discharges the high voltages if `power_down` did not.
    ~SegmentDriver();

    /// Steps 5 to 8 of table 15-1.
    void power_up(const SegmentSettings& settings);
    /// Table 15-2. `segments` are the ones that are on; the second chip's begin at the panel's `first_width`.
    void update(const std::set<int>& segments, const SegmentSettings& settings);
    /// Table 15-3, up to where the supply goes off.
    void power_down();
    /// `power_down`, and masks CL until the next reset: table 12-1 gives the sleep currents with no clock.
    void sleep();
    /// Makes the chips ignore writes until they are reset, and checks that they do.
    void lock();

    [[nodiscard]] bool busy();
    /// The first chip's six-bit sensor code.
    [[nodiscard]] unsigned sense_temperature();

    /// Tests the RES# wire.
    [[nodiscard]] bool reset_clears_registers();
    /// Tests CL by what it times (section 7.3): powers up, watches each chip's BUSY through one update, and
    /// powers down. With the outputs on, that update turns every segment off. Needs a link that can read.
    [[nodiscard]] Trial try_update(Outputs outputs);

    void write(unsigned address, std::uint32_t value);
    [[nodiscard]] std::uint32_t read(unsigned address);

private:
    void check_link();
    void write_each(unsigned address, std::uint32_t value);
    [[nodiscard]] bool is_updating(Target target);
    [[nodiscard]] bool comes_true(Duration limit, const std::function<bool()>& condition);
    void await_idle(Duration expected = {});
    /// Steps 3 to 6 of table 15-3.
    void switch_off();

    Link& link_;
    bool powered_ = false;
};

/// Table 7-1, interpolated, and continued at the sensor's 3.5 C a step (table 12-2).
[[nodiscard]] double segment_sensor_celsius(unsigned code);

/// Registers 01 and 03 for a pulse length. One that they cannot express is an invalid-input Error.
struct PulseCode {
    std::uint32_t steps;
    std::uint32_t scale;
};
[[nodiscard]] PulseCode pulse_code(std::chrono::milliseconds pulse);

}  // namespace epd
