#pragma once

#include <string>
#include <vector>

#include "core/text/files.hpp"
#include "core/waveform/drive.hpp"
#include "core/waveform/modes.hpp"

namespace epd {

/// What a waveform file held: one whole set, or a whole OTP image.
struct Waveform {
    enum class Kind { set, image };

    Kind kind = Kind::set;
    Bytes bytes;
    /// What the reader supplied or dropped, such as the voltages of a bare LUT. Always shown to the user.
    std::vector<std::string> notes;
    /// The file gave a LUT and not a whole set, so the registers after it were put together.
    bool completed = false;
    DisplayModes modes;
};

/// The sets that `waveform` holds. A lone one is set 0.
[[nodiscard]] SetBits bits_in_use(const Chip& chip, const Waveform& waveform);

/// Adds the modes that an option gives. Where the waveform states others, that is an invalid-input Error.
void state_modes(const Chip& chip, Waveform& waveform, const DisplayModes& given);

/// Where a waveform comes from, and what it is for.
struct WaveformRequest {
    Path file;
    /// Which array of a source file; may be empty when there is only one.
    std::string array;
    /// Completes a bare LUT, after the bank's own values.
    DriveRegisters profile_drive;
    /// The panel's gate lines, for a bank's frame rate; 0 for all of the chip's.
    int gates = 0;
};

/// Reads a bank manifest, or a LUT, set or image in any of the forms of docs/formats.md. Whatever is not
/// understood exactly, or is not this chip's, is an invalid-input Error with file, line and cause.
[[nodiscard]] Waveform load_waveform(InputFiles& files, const Chip& chip, const WaveformRequest& request);

struct IdentifiedWaveform {
    const Chip* chip = nullptr;
    Waveform waveform;
};

/// `load_waveform` for the chip that a bank names or that the length fits. Where two fit, a note says so.
[[nodiscard]] IdentifiedWaveform identify_waveform(InputFiles& files, const WaveformRequest& request);

/// Refuses a lone set from `file`, as `load_image` does.
void require_image(const Chip& chip, const Waveform& waveform, const Path& file);

/// `load_waveform` for burning or comparing: a lone set has no temperature range and is refused.
[[nodiscard]] Waveform load_image(InputFiles& files, const Chip& chip, const WaveformRequest& request);

}  // namespace epd
