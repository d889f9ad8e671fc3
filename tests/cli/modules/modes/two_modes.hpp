#pragma once

#include <fmt/core.h>

#include "core/waveform/load.hpp"
#include "tests/cli/modules/support.hpp"

namespace epd::test {

/// The example with full sets 0 to 2 at -1.5 V, partial sets 8 to 10 at -1.7 V, and ping-pong. The simulated
/// 23 C selects sets 1 and 9.
inline std::string two_mode_bank(std::string_view chip = "ssd1680") {
    return source_dir() / "profiles/waveforms" / fmt::format("{}-example-modes.toml", chip);
}

inline Bytes two_mode_image(std::string_view chip = "ssd1680") {
    InputFiles files;
    return load_image(files, chip_named(chip), {.file = two_mode_bank(chip)}).bytes;
}

/// SSD1680's, with other VCOM codes.
inline Bytes two_mode_image(std::uint8_t full, std::uint8_t partial) {
    Bytes image = two_mode_image();
    for (std::size_t set = 0; set < 3; ++set) {
        image.at(set * 159 + 158) = full;
        image.at((set + 8) * 159 + 158) = partial;
    }
    return image;
}

/// Register 0x37 of SSD1680 as that bank leaves it.
inline Bytes two_mode_options() {
    return {0x00, 0x00, 0x07, 0x00, 0x00, 0x40, 0x00, 0x00, 0x00, 0x00};
}

inline OtpFiles two_mode_otp(const Bytes& image = two_mode_image()) {
    return {{"options.bin", to_hex(two_mode_options())}, {"waveform.bin", to_hex(image)}};
}

/// `command`, a file, and then `options`.
inline Words on_file(std::string_view command, const std::string& file, std::string_view options = "") {
    Words all = words(command);
    all.push_back(file);
    for (const std::string& option : options.empty() ? Words{} : words(options)) {
        all.push_back(option);
    }
    return all;
}

}  // namespace epd::test
