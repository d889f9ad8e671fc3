#pragma once

#include <string_view>

#include "core/text/parsers/text_file.hpp"
#include "core/waveform/formats/reading.hpp"

// The nodes of Zephyr's binding "solomon,ssd16xx".

namespace epd::formats {

[[nodiscard]] bool looks_like_devicetree(const TextFile& file);

struct NamedReading {
    /// The node's name for its `lut`, and otherwise the property's, such as "lut-initial".
    std::string name;
    int line = 0;
    Reading reading;
};

/// Every LUT, with the registers of its node.
[[nodiscard]] std::vector<NamedReading> read_devicetree(const TextFile& file);

/// The one called `name` or "NAME:LINE"; with no name, the only one.
[[nodiscard]] Reading choose_node(const TextFile& file, const std::vector<NamedReading>& luts,
                                  std::string_view name);

}  // namespace epd::formats
