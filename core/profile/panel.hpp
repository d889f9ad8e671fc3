#pragma once

#include <algorithm>
#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/clock.hpp"
#include "core/image/picture.hpp"
#include "core/image/wiring.hpp"
#include "core/waveform/load.hpp"

namespace epd {

enum class Sensor { internal, external, forced };

/// In the order of Sensor.
inline constexpr std::array<std::string_view, 3> sensor_names{"internal", "external", "forced"};

struct TemperatureSource {
    Sensor sensor = Sensor::internal;
    /// With Sensor::forced.
    Temperature forced;
};

struct VcomLimits {
    Millivolts min;
    Millivolts max;

    [[nodiscard]] bool contains(Millivolts volts) const { return min <= volts && volts <= max; }
};

/// For each of `four_greys`, its bit in plane 0x24 and its bit in plane 0x26.
struct GreyBits {
    std::array<std::array<bool, 2>, 4> of{{{false, false}, {true, false}, {false, true}, {true, true}}};
};

/// Reads "00,10,01,11".
[[nodiscard]] GreyBits parse_grey_bits(std::string_view text);

/// What a segment driver needs to know of its glass.
struct SegmentSettings {
    /// Segment numbers by name. The second chip of a pair continues the first's numbers.
    std::map<std::string, std::vector<int>> names;
    std::chrono::milliseconds pulse{500};
    /// Swaps which transition drives a segment high.
    bool inverted = false;
    /// Whether the chip makes its own VCI from VBAT.
    bool regulator = true;
    /// Whether the registers are locked after each update.
    bool lock = false;
};

/// A panel profile, checked against its chip. docs/keys.md describes the file.
struct Panel {
    std::string name;
    std::string description;
    const Chip* chip = nullptr;
    /// 2 for a cascaded pair.
    int chips = 1;

    /// The whole glass. A segment panel is `width` segments by 1.
    Canvas canvas;
    /// Columns on the first chip; the rest are on the second.
    int first_width = 0;
    /// Sources of each chip before the glass begins; a multiple of 8.
    int source_offset = 0;
    bool mirror_x = false;
    bool mirror_y = false;
    GlassWiring wiring;
    GreyBits grey_bits;

    DriveRegisters drive;
    std::optional<std::uint8_t> border;
    /// Empty to keep the chip's own.
    Bytes booster;
    TemperatureSource temperature;
    /// Whether modules come with no waveform, so that drawing needs `lut` or the user's own.
    bool needs_host_waveform = false;
    std::optional<Waveform> lut;
    VcomLimits vcom_limits;
    /// Nothing to go by the waveform.
    std::optional<std::chrono::milliseconds> refresh_timeout;
    std::chrono::milliseconds burn_timeout{20'000};

    /// Sent after the datasheet's initial code. No list here holds a burn opcode.
    std::vector<Instruction> extra_init;
    /// The vendor's sequence for the internal programming voltage; both are empty or neither is.
    std::vector<Instruction> before_burn;
    std::vector<Instruction> after_burn;

    SegmentSettings segments;

    /// How long to wait for a refresh whose waveform lasts `expected`, which is zero if that is not known.
    /// Colour refreshes of 40 s are reported, and the cold may make them longer. Where the end cannot be
    /// seen, all of this time is spent, so less is allowed.
    [[nodiscard]] Duration refresh_deadline(Duration expected = {}, bool end_is_seen = true) const {
        using namespace std::chrono_literals;
        // Twice, since a chip's oscillator and our reading of its frame rate are both rough.
        return refresh_timeout ? *refresh_timeout
                               : std::max<Duration>(end_is_seen ? 120s : 40s, 2 * expected + 5s);
    }
};

/// A shipped profile by name, ignoring case, or a file. A relative path resolves against `base`.
[[nodiscard]] Panel load_panel(InputFiles& files, std::string_view name_or_file, const Path& base = {});

[[nodiscard]] std::vector<std::string_view> shipped_panel_names();

/// Reads "01 F9 00 00" or "01=F9 00 00". A burn opcode is an invalid-input Error.
[[nodiscard]] Instruction parse_instruction(const Chip& chip, std::string_view text);

}  // namespace epd
