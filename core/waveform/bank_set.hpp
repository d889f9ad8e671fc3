#pragma once

#include "core/text/toml.hpp"
#include "core/waveform/complete.hpp"
#include "core/waveform/formats/formats.hpp"

// One whole set, from a [[set]] of a bank or from a file by itself.

namespace epd {

/// What a bare LUT gets unless its own [[set]] says otherwise.
struct InheritedDrive {
    DriveRegisters registers;
    std::vector<DriveSource> sources;
    int gates = 0;
};

/// The drive keys in `table`. One that the chip's sets have no place for is refused.
[[nodiscard]] DriveSource drive_source(const TomlTable& table, const Chip& chip, std::string_view name);

/// Makes a whole set of the LUT or the set in `reading`. Each register comes from the first that has it: the
/// keys of `set`, which may be null; the file; what is inherited; the chip's defaults.
void make_whole_set(const Chip& chip, formats::Reading& reading, const TomlTable* set,
                    const InheritedDrive& inherited);

/// Reads the sets of one bank, and each of their files once.
class SetReader {
public:
    SetReader(InputFiles& files, const Chip& chip, InheritedDrive inherited)
        : files_(files), chip_(chip), inherited_(std::move(inherited)) {}

    /// Always a whole set.
    [[nodiscard]] formats::Reading read(const TomlTable& set);

private:
    struct Opened {
        /// Among the InputFiles.
        std::size_t entry;
        formats::WaveformFile file;
    };

    [[nodiscard]] const formats::WaveformFile& open(const Path& path);
    [[nodiscard]] formats::Reading from_file(const TomlTable& set, const Path& path);

    InputFiles& files_;
    const Chip& chip_;
    InheritedDrive inherited_;
    std::map<Path, Opened> opened_;
};

}  // namespace epd
