#pragma once

#include <array>

#include "core/waveform/complete.hpp"
#include "core/waveform/formats/reading.hpp"

// The registers that a file has beside its LUT.

namespace epd {

struct RegisterArray {
    Op op;
    /// The key with which a bank's set names its array.
    std::string_view key;
    std::string_view title;
};

inline constexpr std::array<RegisterArray, 6> register_arrays{{
    {Op::gate_voltage, "gate_array", "gate voltage"},
    {Op::source_voltage, "source_array", "source voltages"},
    {Op::write_vcom, "vcom_array", "VCOM"},
    {Op::end_option, "end_option_array", "end option"},
    {Op::dummy_lines, "dummy_lines_array", "dummy lines"},
    {Op::line_width, "line_width_array", "line width"},
}};

/// The registers of `reading` that the chip's sets have a place for. It gets a warning for each of the
/// others. A register of the wrong length is an invalid-input Error.
[[nodiscard]] DriveRegisters registers_for_set(const Chip& chip, formats::Reading& reading);

/// For a LUT that has been made a whole set from `sources`, of which the first `own` belong to this LUT.
/// Where the file seems to hold a value, a default in its place is an invalid-input Error, and another's
/// value a warning. In source code, any other default is a warning too.
void check_nothing_overlooked(const Chip& chip, formats::Reading& reading,
                              const std::vector<DriveSource>& sources, std::size_t own);

}  // namespace epd
