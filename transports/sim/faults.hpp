#pragma once

#include <bitset>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace epd::sim {

/// docs/simulator.md says what each does.
enum class Fault {
    empty_socket,
    busy_stuck,
    busy_stuck_in_burn,
    dead_vpp,
    weak_bit,
    noisy_link,
    corrupt_staging,
    ignore_0x31,
    ignore_0x31_after_burn,
    ignore_0x33,
    registers_read_otp,
    low_vci,
    hv_not_ready,
    restart_in_refresh,
    short_refresh,
    no_external_sensor,
    removed_in_burn,
    removed_after_burn,
    sda_not_returned,
    busy_floating,
    busy_grounded,
    reset_not_connected,
    dc_cs_swapped,
    wrong_bus_mode,
    stuck_ram,
    shared_ram_row,
    no_clock,
    clock_stops,
    dead_sensor,
    ignore_lock,
    other_family,
};

/// One entry of a fault list: `name`, then optionally `=value`, then optionally `@module`.
struct FaultEntry {
    Fault fault = Fault::empty_socket;
    /// 1 for "once", an opcode, millivolts, or the number of a RAM byte or of a chip; 0 if no value was
    /// given.
    int value = 0;
    /// The only module of the socket that has it, counted from 1; 0 for every module.
    int module = 0;
};

/// A bad entry is an invalid-input Error.
[[nodiscard]] std::vector<FaultEntry> parse_faults(std::span<const std::string> entries);

/// The faults of one module.
class Faults {
public:
    Faults() = default;
    Faults(std::span<const FaultEntry> entries, int module);

    [[nodiscard]] bool has(Fault fault) const { return active_[static_cast<std::size_t>(fault)]; }
    [[nodiscard]] int value(Fault fault) const { return values_.at(fault); }
    /// For a fault that strikes once.
    void spend(Fault fault) { active_.reset(static_cast<std::size_t>(fault)); }

private:
    std::bitset<64> active_;
    std::map<Fault, int> values_;
};

}  // namespace epd::sim
