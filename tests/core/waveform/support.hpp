#pragma once

#include <string>
#include <string_view>

#include <fmt/core.h>

#include "core/waveform/load.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace epd::test {

/// `size` bytes that need hex letters and three decimal digits, and start 80 4A 00 0B.
inline Bytes sample(std::size_t size) {
    Bytes bytes{0x80, 0x4A, 0x00, 0x0B};
    while (bytes.size() < size) {
        bytes.push_back(low_byte(bytes.size() % 3 == 0 ? 0 : bytes.size() * 37));
    }
    return bytes;
}

/// Each byte in `format`, with `separator` between them.
inline std::string spell(ByteView bytes, std::string_view format, std::string_view separator = ", ") {
    std::string text;
    for (const std::uint8_t byte : bytes) {
        text.append(text.empty() ? "" : separator).append(fmt::format(fmt::runtime(format), byte));
    }
    return text;
}

inline std::string joined(const Words& lines) {
    std::string text;
    for (const std::string& line : lines) {
        text.append(line).append("\n");
    }
    return text;
}

inline Waveform load_file(std::string_view chip, const WaveformRequest& request) {
    InputFiles files;
    return load_waveform(files, chip_named(chip), request);
}

inline Waveform load_text(std::string_view chip, const Path& name, std::string_view text,
                          std::string array = {}) {
    TempDir folder;
    return load_file(chip, {folder.write(name.string(), text), std::move(array)});
}

/// The 30 bytes of an SSD1607 LUT, from a file that must not have held a whole set.
inline Bytes lut_in(const Path& name, std::string_view text, std::string array = {}) {
    Waveform waveform = load_text("ssd1607", name, text, std::move(array));
    CHECK(waveform.completed);
    waveform.bytes.resize(30);
    return waveform.bytes;
}

/// The message and the hint with which a file is refused as invalid.
inline std::string refusal(std::string_view chip, const Path& name, std::string_view text,
                           const std::string& array = {}) {
    const Error error = error_of([&] { return load_text(chip, name, text, array); });
    CHECK(error.outcome() == Outcome::invalid);
    return fmt::format("{} | {}", error.what(), error.hint());
}

inline Waveform example(std::string_view chip, std::string_view ending = ".toml") {
    return load_file(chip, {source_dir() / "profiles/waveforms" / fmt::format("{}-example{}", chip, ending)});
}

}  // namespace epd::test
