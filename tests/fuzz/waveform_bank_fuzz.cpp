// Bank manifests, and all that is done with an image: lint, analysis, the plot and the way back to a bank.

#include <algorithm>
#include <cstdlib>

#include "core/waveform/analysis.hpp"
#include "core/waveform/bank.hpp"
#include "core/waveform/manifest.hpp"
#include "core/waveform/plot.hpp"

namespace epd {
namespace {

void examine(const Chip& chip, const Waveform& image) {
    static_cast<void>(lint(chip, image));
    static_cast<void>(plot(analyse(chip, image)));
    InputFiles files;
    const TomlTable manifest = TomlTable::parse(to_manifest(chip, image), "manifest.toml");
    if (build_bank(files, manifest, chip, {}).bytes != image.bytes) {
        std::abort();
    }
}

void as_bank(ByteView input) {
    const Chip* chip = nullptr;
    Waveform image;
    try {
        const TomlTable bank = TomlTable::parse(decode_text(input), "fuzz.toml");
        // A made-up path could name any file on the machine.
        if (std::ranges::any_of(bank.tables("set"), [](const TomlTable& set) { return set.has("file"); })) {
            return;
        }
        InputFiles files;
        chip = &chip_of_bank(bank);
        image = build_bank(files, bank, *chip, {});
    } catch (const Error&) {
        return;
    }
    examine(*chip, image);
}

/// The input fills the first sets and, backwards, the first ranges.
void as_image(const Chip& chip, ByteView input) {
    const WaveformLayout& layout = chip.waveform;
    Bytes image(layout.image_size());
    for (std::size_t i = 0; i < std::min(input.size(), 2 * layout.set_size); ++i) {
        image[i] = input[i];
        image[layout.ranges_offset() + i % (3 * layout.range_size)] = input[input.size() - 1 - i];
    }
    examine(chip, {Waveform::Kind::image, image});
}

}  // namespace
}  // namespace epd

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    // No text starts with these bytes, and each picks a chip.
    if (size > 0 && data[0] < 4) {
        epd::as_image(epd::all_chips()[data[0]], {data + 1, size - 1});
    } else {
        epd::as_bank({data, size});
    }
    return 0;
}
