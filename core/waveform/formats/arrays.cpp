#include "core/waveform/formats/arrays.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace epd::formats {
namespace {

/// Half of the shortest LUT. Drivers are full of shorter lists, and nobody means those.
constexpr std::size_t plausible_size = 15;

/// For an array that cannot be read: one with a macro among many values is still a waveform.
bool looks_long(const Declaration& array) {
    if (array.is_wrapped) {
        return true;
    }
    const Tokens value = array.value;
    std::size_t items = 0;
    int depth = 0;
    for (const Token& token : value.first(std::min(value.size(), 8 * plausible_size))) {
        depth += token.is("{") || token.is("[") || token.is("(") ? 1 : 0;
        depth -= token.is("}") || token.is("]") || token.is(")") ? 1 : 0;
        if (depth <= 0 && token.starts_line && items > 0) {
            break;
        }
        items += token.is(",") ? 1 : token.kind == Token::Kind::string ? token.text.size() / 4 : 0;
        if (depth <= 0 && (token.is("}") || token.is("]") || token.is(")") || token.is(";"))) {
            break;
        }
    }
    return items >= plausible_size;
}

bool is_plausible(const Source& source, const Declaration& array) {
    try {
        return source.peek(array, max_values).size() >= plausible_size;
    } catch (const Error&) {
        return looks_long(array);
    }
}

/// Room for a sequence of commands that sets a controller up.
constexpr std::size_t longest_beside = 128;

}  // namespace

std::vector<ShortArray> short_values(const Source& source) {
    std::vector<ShortArray> found;
    for (const Declaration& array : source.arrays()) {
        try {
            Bytes bytes = source.peek(array, longest_beside);
            found.push_back({source.label_of(array), std::move(bytes)});
        } catch (const Error&) {
            // It is longer, or not numbers. Its name may still say what it holds.
            if (!looks_long(array)) {
                found.push_back({source.label_of(array), {}});
            }
        }
    }
    for (const NamedNumber& number : source.numbers()) {
        if (number.value <= 0xFF) {
            found.push_back({std::string(number.name), {low_byte(number.value)}, true});
        }
    }
    return found;
}

Reading read_array(const Source& source, std::string_view name) {
    const Declaration& array = source.choose(
        name, [&](const Declaration& each) { return is_plausible(source, each); },
        "choose one with --array NAME, or with array = \"NAME\" in a bank");
    Initializer found = source.read(array, max_values);
    Reading reading{.bytes = std::move(found.bytes), .notes = std::move(found.notes)};
    if (name.empty() && source.arrays().size() > 1) {
        reading.notes.push_back(
            fmt::format("array {} is read; the others are too short for a waveform", source.label_of(array)));
    }
    return reading;
}

}  // namespace epd::formats
