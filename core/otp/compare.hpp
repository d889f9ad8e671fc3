#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/sequences/startup.hpp"
#include "core/waveform/modes.hpp"

// Holding what was read of the waveform OTP against an image. Nothing here touches a module.

namespace epd {

/// The ways to verify a waveform, the best first.
enum class Method {
    dump,  ///< 0x31 puts the whole OTP into RAM
    sets,  ///< 0x33 shows the set that a temperature loads
    crc,   ///< the chip's CRC equals a golden unit's
    none,
};

/// As `verified_by` spells it.
[[nodiscard]] std::string_view to_string(Method method);

/// One load of a set.
struct SetProbe {
    Temperature temperature;
    DisplayMode mode = DisplayMode::full;
    /// The sets that belong to `mode`.
    std::uint64_t candidates = 0;
    /// As `ask_selected_set` gives it.
    Bytes set;

    bool operator==(const SetProbe&) const = default;
};

/// The waveform OTP as far as a chip shows it: all of it, or the sets that it loads.
struct WaveformReading {
    /// Empty on a chip that cannot be dumped.
    Bytes dump;
    std::vector<SetProbe> probes;
    /// The bytes of a set that a probe shows, as FF.
    Bytes mask;

    [[nodiscard]] bool blank() const;
    bool operator==(const WaveformReading&) const = default;
};

/// The loads that check `image`: both sides of every bound, so that a wrong bit in a range shows wherever it
/// changes what is selected. With no image, enough to see whether there are any sets.
[[nodiscard]] std::vector<SetProbe> probes_for(const Chip& chip, ByteView image, std::uint64_t mode_2_sets);

/// Whether the probes of `reading` would tell `image` from a blank OTP.
[[nodiscard]] bool shows_any_set(const Chip& chip, const WaveformReading& reading, ByteView image);

/// The OTP held against an image.
struct Comparison {
    /// What the OTP holds. Where it cannot be dumped, the image with every difference that could be seen; and
    /// where nothing can be seen, empty.
    Bytes found;
    /// For people; empty if nothing differs.
    std::vector<std::string> differences;
    /// Of a waveform that reads blank after a burn which changed its CRC; otherwise empty.
    Bytes changed_crc;

    bool operator==(const Comparison&) const = default;
};

[[nodiscard]] Comparison compare_waveform(const Chip& chip, const WaveformReading& reading, ByteView image);

/// `bank` with the VCOM that the OTP's sets have, if that is what the OTP holds.
[[nodiscard]] std::optional<Bytes> bank_with_any_vcom(const Chip& chip, const WaveformReading& reading,
                                                      ByteView bank, const DisplayModes& modes);

/// What `reading` cannot show of `image`; empty where it shows everything.
[[nodiscard]] std::vector<std::string> not_compared(const Chip& chip, const WaveformReading& reading,
                                                    ByteView image);

/// The first few differences, in one line.
[[nodiscard]] std::string summarise(const std::vector<std::string>& differences);

}  // namespace epd
