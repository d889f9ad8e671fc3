#pragma once

#include <bitset>
#include <span>
#include <string>
#include <string_view>

namespace epd::sim {

/// A lawful way for a chip to differ, where a Fault is a defect. docs/simulator.md says what each does.
enum class Trait {
    vpp_from_reset,
    load_hidden,
    lut_is_set,
    no_0x33,
    no_crc,
    read_stays,
    slot_from_register,
    soft_reset_clears,
    load_keeps_lut,
    reset_loses_ram,
    busy_after_reset,
    slow_booster,
    long_refresh,
    crc_is_status,
    needs_soft_start,
    sdo_apart,
    gates_384,
};

/// In the order of Trait.
[[nodiscard]] std::span<const std::string_view> trait_names();

class Traits {
public:
    /// An unknown name is an invalid-input Error.
    explicit Traits(std::span<const std::string> given);

    [[nodiscard]] bool has(Trait trait) const { return present_[static_cast<std::size_t>(trait)]; }

private:
    std::bitset<32> present_;
};

}  // namespace epd::sim
