#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/waveform/drive.hpp"

namespace epd {

/// A place that drive values come from.
struct DriveSource {
    std::string_view name;  ///< "the bank"
    std::vector<std::string_view> keys;
};

/// The source that gave every value in `registers`.
[[nodiscard]] DriveSource source_of(const Chip& chip, std::string_view name, const DriveRegisters& registers);

/// Makes a whole set of a LUT, or replaces the registers of one. Those that `registers` lack get defaults.
void store_drive_registers(const Chip& chip, const DriveRegisters& registers, Bytes& set);

/// "vgh 20 V from the bank; vsl -15 V from the profile". Each value of `set` goes to the first of `sources`
/// that has its key, and to `otherwise` if none has.
[[nodiscard]] std::string describe_sources(const Chip& chip, ByteView set,
                                           const std::vector<DriveSource>& sources,
                                           std::string_view otherwise);

/// Makes a whole set of a bare LUT, and returns the note that says how.
[[nodiscard]] std::string complete_lut(const Chip& chip, const DriveRegisters& registers,
                                       const std::vector<DriveSource>& sources, Bytes& lut);

}  // namespace epd
