#include "core/waveform/lengths.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "core/base/error.hpp"
#include "core/waveform/framing.hpp"

namespace epd {
namespace {

bool fits(const Chip& chip, std::size_t length) {
    const std::vector<std::size_t> lengths = lengths_for(chip);
    return std::ranges::find(lengths, length) != lengths.end();
}

std::string lengths_hint(const Chip& chip) {
    return fmt::format("{} takes a LUT of {} bytes, a set of {} or an image of {}", chip.title,
                       chip.waveform.lut_size, chip.waveform.set_size, chip.waveform.image_size());
}

/// "an SSD1675A or SSD1619A set", or empty for a length that nothing has.
std::string owner_of(std::size_t length) {
    std::vector<std::string_view> titles;
    std::string_view kind;
    for (const Chip& chip : all_chips()) {
        if (fits(chip, length)) {
            titles.push_back(chip.title);
            kind = length == chip.waveform.image_size()  ? "image"
                   : length > chip.waveform.lut_size + 1 ? "set"
                                                         : "LUT";
        }
    }
    return titles.empty() ? "" : fmt::format("an {} {}", fmt::join(titles, " or "), kind);
}

Error wrong_length(std::size_t length, std::string_view wanted, std::string hint) {
    const std::string owner = owner_of(length);
    if (length == 0) {
        return invalid("there are no bytes", std::move(hint));
    }
    return invalid(owner.empty()
                       ? fmt::format("{} bytes is not the length of a waveform for {}", length, wanted)
                       : fmt::format("{} bytes is {}, not a waveform for {}", length, owner, wanted),
                   std::move(hint));
}

}  // namespace

std::vector<std::size_t> lengths_for(const Chip& chip) {
    const WaveformLayout& layout = chip.waveform;
    if (layout.format == LutFormat::none) {
        return {};
    }
    return {layout.lut_size, layout.lut_size + 1, layout.used_set_size(), layout.set_size,
            layout.image_size()};
}

std::vector<std::size_t> lengths_for(Chips chips) {
    std::vector<std::size_t> lengths;
    for (const Chip* chip : chips) {
        std::ranges::copy(lengths_for(*chip), std::back_inserter(lengths));
    }
    return lengths;
}

std::vector<const Chip*> waveform_chips() {
    std::vector<const Chip*> chips;
    for (const Chip& chip : all_chips()) {
        if (chip.waveform.format != LutFormat::none) {
            chips.push_back(&chip);
        }
    }
    return chips;
}

std::vector<const Chip*> claiming_chips() {
    std::vector<const Chip*> chips = waveform_chips();
    std::erase_if(chips, [](const Chip* chip) { return !chip->claims_its_lengths; });
    return chips;
}

std::vector<const Chip*> chips_fitting(ByteView bytes, Chips among) {
    const std::size_t length = bytes.size();
    std::vector<const Chip*> chips;
    std::vector<std::string> known;
    for (const Chip* chip : among) {
        if (fits(*chip, length)) {
            chips.push_back(chip);
        }
        const WaveformLayout& layout = chip->waveform;
        known.push_back(fmt::format("{} has {}, {} or {}", chip->title, layout.lut_size, layout.set_size,
                                    layout.image_size()));
    }
    if (chips.empty()) {
        std::ranges::copy_if(among, std::back_inserter(chips),
                             [&](const Chip* chip) { return is_framed(*chip, bytes); });
    }
    if (chips.empty()) {
        throw wrong_length(length, "any supported chip",
                           fmt::format("give a LUT, a set or an image: {}", fmt::join(known, "; ")));
    }
    return chips;
}

void check_length(const Chip& chip, std::size_t length) {
    if (length == chip.waveform.lut_size + 1) {
        throw invalid(
            fmt::format("{} bytes is one more than a LUT, but the first is not the opcode 0x32 or a count",
                        length),
            lengths_hint(chip));
    }
    if (!fits(chip, length)) {
        throw wrong_length(length, chip.title, lengths_hint(chip));
    }
}

}  // namespace epd
