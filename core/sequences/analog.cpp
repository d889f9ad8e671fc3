#include "core/sequences/analog.hpp"

#include "core/sequences/probes.hpp"
#include "core/sequences/ram.hpp"

namespace epd {
namespace {

constexpr std::uint8_t sense_duration_at_reset = 0x09;

Bytes sensing_witness() {
    return test_pattern(8, 4);
}

/// The status bits mean nothing until their detector has run with clock and analog on.
std::uint8_t detect(Link& link, Op detector, ByteView parameters) {
    link.send(detector, parameters);
    const int setting = detector == Op::detect_hv && !parameters.empty() ? parameters.front() : 0;
    link.await({.activity = "the supply detection", .expected = (setting & 7) * ((setting >> 4) + 1) * 10ms});
    return read_status(link);
}

void start_booster(Link& link) {
    activate(link, stage::clock_on | stage::analog_on, {"the start of the booster"});
}

std::uint8_t status_after(Link& link, Op detector, ByteView parameters) {
    send_initial_code(link);
    start_booster(link);
    // Twice, since most flags reset to "good" and would pass a unit whose command was lost.
    const std::uint8_t first = detect(link, detector, parameters);
    const std::uint8_t second = detect(link, detector, parameters);
    activate(link, stage::analog_off | stage::clock_off, {"the stop of the booster"});
    return first | second;
}

Bytes hv_parameters(const Chip& chip, const CoolDown& cool_down) {
    return chip.has_hv_cool_down ? Bytes{low_byte((cool_down.pause / 10ms - 1) << 4 | cool_down.loops)}
                                 : Bytes{};
}

}  // namespace

void sense_vcom(Link& link, const Drive& drive, std::chrono::seconds duration) {
    send_initial_code(link, drive, Purpose::sensing);  // 6
    // These two are ours.
    if (link.setup().readable()) {
        write_ram(link, Plane::black_white, 0, 0, sensing_witness());
    }
    // Cleared, so that a sensing that did not happen cannot pass on the value that the reset loaded.
    link.send(Op::write_vcom, {0x00});
    activate(link, stage::analog_on, {"the start of the booster"});
    // SSD1607's table leaves this register as the reset has it.
    if (const auto setting = low_byte(link.chip().sense_mode | (duration.count() - 1));
        setting != sense_duration_at_reset) {
        link.send(Op::sense_duration, {setting});  // 7
    }
    link.send(Op::sense_vcom);  // 8
    link.await(
        {.activity = "VCOM sensing", .timeout = duration + 5s, .expected = duration, .must_rise = true});
    activate(link, stage::analog_off, {"the stop of the booster"});  // 9
}

void check_sensing_witness(Link& link) {
    const Bytes witness = sensing_witness();
    if (proven(link, ask_ram(link, 0, witness.size()))() != witness) {
        throw Error(Outcome::station_error, Cause::sensing_cut_short,
                    "the module lost its RAM during VCOM sensing",
                    "check that VCI holds up while the booster runs; 'epdflash doctor' checks the link");
    }
}

bool detect_vci(Link& link, Millivolts level) {
    const Bytes code{low_byte(7 - (highest_vci_level.value - level.value) / vci_level_step_mv)};
    return (status_after(link, Op::detect_vci, code) & status_bit::vci_low) == 0;
}

bool detect_hv(Link& link, const CoolDown& cool_down) {
    return (status_after(link, Op::detect_hv, hv_parameters(link.chip(), cool_down)) &
            status_bit::hv_not_ready) == 0;
}

bool raise_hv(Link& link) {
    start_booster(link);
    return (detect(link, Op::detect_hv, hv_parameters(link.chip(), {})) & status_bit::hv_not_ready) == 0;
}

Error hv_failure() {
    return {Outcome::fail, Cause::hv_not_ready, "the driving voltages did not come up: HV is not ready",
            "reject the unit; if good ones fail too, check the jig's booster parts"};
}

}  // namespace epd
