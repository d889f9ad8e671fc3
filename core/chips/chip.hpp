#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/bus_kind.hpp"
#include "core/base/quantities.hpp"
#include "core/chips/opcodes.hpp"

namespace epd {

/// Why an operation is believed to work on a chip. Nothing has been tried on silicon by this project.
enum class Evidence {
    none,       ///< the chip does not have it
    datasheet,  ///< that chip's datasheet gives it
    field,      ///< public firmware or a public report shows it on real parts
    derived,    ///< taken from a sibling chip, or inferred
};

enum class Feature {
    pixels,
    segments,
    partial_update,
    pattern_fill,
    cascade,
    status,
    temperature,
    sleep,
    supply_detection,
    vcom_sensing,
    vcom_burn,
    waveform_burn,
    waveform_check,
    waveform_dump,
    crc,
    user_id,
    waveform_version,
    display_modes,
    init_code,
};

struct Support {
    Feature feature;
    Evidence evidence;
};

/// A feature that the datasheet has, and that cannot be used as it is printed.
struct Withheld {
    Feature feature;
    std::string_view reason;
};

/// How a LUT lays out its levels and phase lengths.
enum class LutFormat {
    none,
    phases,         ///< one run of twenty: SSD1607 rev 0.20, section 7.8
    groups,         ///< of four phases: SSD1675A rev 0.10, section 6.7
    paired_groups,  ///< in which each pair of phases repeats too: SSD1680 rev 0.14, section 6.7
    row_tables,     ///< each row has groups of its own: SSD1683 rev 1.0, section 6.7
};

/// Where the frame rate comes from.
enum class FrameRate {
    printed_lines,  ///< 0x3A and 0x3B, whose line widths the datasheet prints
    fitted_lines,   ///< the same, where it prints only the rates that they give
    group_codes,    ///< a code for each group after the LUT's lengths, with no table
    lut_code,       ///< one code for the whole LUT, from a table
};

/// Where the tables of 0x03 and 0x04 begin. They all end at 20 V, 17 V and -17 V.
struct VoltageRanges {
    /// The chip has VSH and VSL alone, and tables of its own.
    bool two_levels = false;
    Millivolts least_vgh{10'000};
    /// Whether the gate table lists the reset value, 00.
    bool lists_vgh_00 = false;
    /// Of the coarse table. The fine one, from 2.4 V, ends there or at 8.8 V.
    Millivolts least_coarse_vsh{9'000};
    bool has_fine_vsh1 = true;
    Millivolts least_vsl{-9'000};
};

/// How 0x3C makes the border follow a row of the LUT.
enum class BorderCodes { transitions, rows, rows_with_bit_2 };

/// A register that a waveform set carries after its LUT, or that the initial code writes.
struct SetField {
    Op op;
    std::size_t size;
    /// Serves when neither profile nor bank gives a value.
    std::array<std::uint8_t, 5> fallback;
};

/// The waveform OTP: every set, then the temperature ranges.
struct WaveformLayout {
    LutFormat format = LutFormat::none;
    std::size_t groups = 0;
    std::size_t lut_size = 0;
    std::size_t set_size = 0;
    std::size_t sets = 0;
    /// One fewer than `sets` where set 0 has no range and applies when none matches.
    std::size_t ranges = 0;
    std::span<const SetField> fields;
    FrameRate frame_rate = FrameRate::fitted_lines;
    /// With FrameRate::lut_code.
    int fastest_hz = 0;
    /// 3 where temperatures have twelve bits, and 2 where they are whole degrees.
    std::size_t range_size = 3;
    /// Where display mode 2 lays the LUT out in another way, the groups that each row then has.
    std::size_t mode_2_groups = 0;

    [[nodiscard]] constexpr bool has_default_set() const { return ranges < sets; }
    [[nodiscard]] constexpr std::size_t ranges_offset() const { return sets * set_size; }
    [[nodiscard]] constexpr std::size_t image_size() const { return ranges_offset() + ranges * range_size; }
    /// A set without the bytes at its end that mean nothing.
    [[nodiscard]] std::size_t used_set_size() const;
};

/// Mode 2 is for partial updates on most chips.
enum class DisplayMode { full, partial };

/// Register 0x37, which 0x36 burns. Its first byte selects the OTP slots.
struct OptionsLayout {
    std::size_t size = 0;
    /// Bits of the first byte; 0 where the chip has no such flag.
    std::uint8_t vcom_spare = 0;
    std::uint8_t vcom_used = 0;
    std::uint8_t waveform_spare = 0;
    std::uint8_t waveform_used = 0;
    /// Bytes after the first with one display-mode bit a set. The last also holds the ping-pong bits.
    std::size_t mode_size = 0;
    /// Ping-pong bits for display modes 1 and 2; 0 where the chip has none.
    std::array<std::uint8_t, 2> ping_pong{};
    /// The version is the last `version_size` bytes, of which `version_mask` counts.
    std::size_t version_size = 0;
    std::uint8_t version_mask = 0xFF;
};

/// Whose printed operating sequences a chip follows.
enum class Sequences {
    ssd1619a,  ///< SSD1619A rev 0.10, section 9: 0x12 follows each reset
    ssd1607,   ///< SSD1607 rev 0.20, section 10: there is no 0x12, and every burn marks its slot first
};

struct VcomScale {
    /// Volts = code x step.
    Millivolts step;
    Millivolts lowest;
    Millivolts highest;
    /// The datasheet gives only the ends of the scale.
    bool inferred = false;
};

/// What a sound temperature sensor can read.
struct SensorRange {
    int lowest_c = 0;
    int highest_c = 0;

    [[nodiscard]] constexpr bool contains(double celsius) const {
        return lowest_c <= celsius && celsius <= highest_c;
    }
};

/// A controller that epdflash does not support, and that only its gates tell from one that it does.
struct TallerChip {
    std::string_view title;
    int gates = 0;
};

/// What differs between the controllers. Sequences read these facts and never ask which chip they are on.
struct Chip {
    std::string_view name;      ///< "ssd1680"
    std::string_view title;     ///< "SSD1680"
    std::string_view revision;  ///< of the datasheet that the facts come from
    /// Another maker's part number, which public drivers give to modules with this chip; usually empty.
    std::string_view other_name;
    std::span<const Support> features;
    std::span<const Withheld> withheld;
    /// Whether a waveform file that names no chip is first tried as this one's. It is true of the first chips
    /// alone, so that a new one never changes what a file means.
    bool claims_its_lengths = false;
    std::span<const BusKind> buses;
    bool readable_over_spi = true;
    /// Replies leave on SDO, which the jig must join to SDI.
    bool replies_on_sdo = false;
    /// What is used unless the fixture says otherwise, and what a fixture may ask for at most.
    Hertz write_clock;
    Hertz max_write_clock;
    Hertz max_read_clock;

    /// Outputs of one chip. A segment driver has `sources` segments and no gates.
    int sources = 0;
    int gates = 0;
    /// The fewest gate lines that 0x01 takes: section 8.1 or 9.1 of each datasheet. Derived on SSD1681.
    int fewest_gates = 16;
    /// 0x0F moves the first gate line that is scanned.
    bool has_gate_start = true;
    std::optional<TallerChip> taller;
    /// The RAM window after a reset is a whole row, or by another place in the datasheet this many bytes.
    std::size_t misprinted_row_size = 0;
    /// X addresses are two bytes and count pixels, where other chips have one that counts bytes.
    bool x_counts_pixels = false;
    bool has_red_ram = false;
    /// The parameters of 0x41 after its first, as a reset leaves them.
    ByteView read_option_rest;
    Op read_ram = Op::read_ram;
    Sequences sequences = Sequences::ssd1619a;
    /// 0x74=54 and 0x7E=3B follow every reset.
    bool needs_block_setup = false;
    /// 0x16 and 0x17 burn too.
    bool has_more_burns = false;
    /// Sources that bit 7 of 0x21's second byte skips, and the bits of that byte that a pair needs.
    int skippable_sources = 0;
    std::uint8_t cascade_option = 0;
    BorderCodes border_codes = BorderCodes::rows;
    /// What the datasheet's initial code sends, with the reset values that serve when a profile gives none.
    std::span<const SetField> initial_code;
    bool has_internal_sensor = false;
    /// SSD1621, table 12-2. Derived on the others, whose datasheets give no range, and none of which works
    /// beyond that chip's -40 to 85 C.
    SensorRange sensor_range{-45, 95};
    /// 0x1D reads the sensor, where the other chips need a stage of 0x22.
    bool has_temperature_command = false;
    /// Whether the datasheet promises that BUSY stays high in deep sleep.
    bool busy_in_sleep = false;
    bool has_hv_cool_down = false;
    Millivolts lowest_vci_level{2200};
    /// Of deep sleep. Mode 1 keeps the RAM, and mode 2 does not.
    int lightest_sleep = 1;
    int deepest_sleep = 1;
    std::size_t booster_size = 0;
    /// Bits that 0x29 needs beside the duration.
    std::uint8_t sense_mode = 0;

    VcomScale vcom;
    VoltageRanges voltages;
    WaveformLayout waveform;
    OptionsLayout options;

    [[nodiscard]] Evidence evidence(Feature feature) const;
    [[nodiscard]] bool has(Feature feature) const { return evidence(feature) != Evidence::none; }
    [[nodiscard]] bool speaks(BusKind bus) const;
    [[nodiscard]] bool readable_over(BusKind bus) const { return readable_over_spi || is_parallel(bus); }
    /// Whether the command changes OTP, on this chip or on the second of a pair. Only a planned burn may send
    /// one.
    [[nodiscard]] bool burns(Op op) const;
    [[nodiscard]] bool has_whole_degrees() const { return waveform.range_size == 2; }
    /// What the temperature register keeps of it.
    [[nodiscard]] Temperature held(Temperature temperature) const;
    /// Which is also the register's value after a reset.
    [[nodiscard]] Temperature hottest() const { return held(Temperature::highest()); }
    [[nodiscard]] bool sleep_keeps_ram() const { return lightest_sleep < deepest_sleep; }
    [[nodiscard]] bool wraps_at(std::size_t size) const {
        return size == row_size() || size == misprinted_row_size;
    }
    [[nodiscard]] constexpr std::size_t row_size() const { return static_cast<std::size_t>(sources) / 8; }
    [[nodiscard]] std::size_t plane_size() const { return row_size() * static_cast<std::size_t>(gates); }
};

inline constexpr std::size_t user_id_size = 10;
inline constexpr std::size_t init_code_size = 4;

[[nodiscard]] std::span<const Chip> all_chips();

/// The chips that have `bus`, and that can be read over it or that cannot.
enum class Voice { readable, mute };
[[nodiscard]] std::vector<const Chip*> chips_on(BusKind bus, Voice voice);

/// The other chips whose RAM has the same size.
[[nodiscard]] std::vector<const Chip*> siblings_of(const Chip& chip);

/// "SSD1680 or SSD1680A".
[[nodiscard]] std::string titles_of(std::span<const Chip* const> chips);

/// Names the chip to try, where `name` is a Chip::other_name; otherwise empty.
[[nodiscard]] std::string hint_for_other_name(std::string_view name);

/// Ignores case. An unknown name is an invalid-input Error.
[[nodiscard]] const Chip& chip_named(std::string_view name);

[[nodiscard]] std::span<const Feature> all_features();
/// For people: "waveform burn".
[[nodiscard]] std::string_view to_string(Feature feature);
[[nodiscard]] std::string_view to_string(Evidence evidence);

}  // namespace epd
