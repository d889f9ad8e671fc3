#pragma once

#include "core/text/toml.hpp"
#include "core/waveform/complete.hpp"
#include "core/waveform/forms/text_file.hpp"

// The bytes of one [[set]] of a bank.

namespace epd {

/// What a bare LUT gets unless its own [[set]] says otherwise.
struct InheritedDrive {
    DriveRegisters registers;
    std::vector<DriveSource> sources;
    int gates = 0;
};

/// The drive keys in `table`. One that the chip's sets have no place for is refused.
[[nodiscard]] DriveSource drive_source(const TomlTable& table, const Chip& chip, std::string_view name);

/// Always a whole set.
[[nodiscard]] forms::Reading read_bank_set(InputFiles& files, const TomlTable& set, const Chip& chip,
                                           const InheritedDrive& inherited);

}  // namespace epd
