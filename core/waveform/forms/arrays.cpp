#include "core/waveform/forms/arrays.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/text/values.hpp"
#include "core/waveform/forms/declarations.hpp"
#include "core/waveform/forms/initializer.hpp"

namespace epd::forms {
namespace {

/// Half of the shortest LUT. Drivers are full of shorter lists, and nobody means those.
constexpr std::size_t plausible_size = 15;
constexpr std::size_t most_listed = 20;

using Declarations = std::vector<Declaration>;

/// For an array that cannot be read: one with a macro among many values is still a waveform.
bool looks_long(Tokens value) {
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

bool is_plausible(const TextFile& file, const Declaration& array, Language language) {
    try {
        return read_initializer(file, array.value, language).reading.bytes.size() >= plausible_size;
    } catch (const Error&) {
        return looks_long(array.value);
    }
}

std::string label_of(const Declaration& array, const Declarations& all) {
    const bool unique = !array.name.empty() && std::ranges::count(all, array.name, &Declaration::name) == 1;
    return unique ? std::string(array.name) : fmt::format("{}:{}", array.name, array.line);
}

std::string list_of(const Declarations& arrays, const Declarations& all) {
    std::string list;
    for (std::size_t i = 0; i < std::min(arrays.size(), most_listed); ++i) {
        list.append(i == 0 ? "" : ", ").append(label_of(arrays[i], all));
    }
    return arrays.size() > most_listed ? list + " and more" : list;
}

Declaration choose_array(const TextFile& file, const Declarations& all, Language language,
                         std::string_view name) {
    Declarations plausible = all;
    std::erase_if(plausible, [&](const Declaration& array) { return !is_plausible(file, array, language); });
    const Declarations& offered = plausible.empty() ? all : plausible;

    Declarations matches = name.empty() ? offered : all;
    std::erase_if(matches, [&](const Declaration& array) {
        return !name.empty() && name != array.name && name != fmt::format("{}:{}", array.name, array.line);
    });
    if (matches.empty()) {
        throw file.error(0, "there is no array " + quote(name), "the file has " + list_of(offered, all));
    }
    if (matches.size() > 1) {
        throw file.error(0, "there are several arrays: " + list_of(matches, all),
                         "choose one with --array NAME, or with array = \"NAME\" in a bank");
    }
    return matches.front();
}

void check_sizes(const TextFile& file, const Declaration& array, Tokens tokens, Language language,
                 Initializer& found) {
    const std::size_t count = found.reading.bytes.size();
    const auto mismatch = [&](const std::string& message) {
        return file.error(array.line, message, "write out every value, or correct the size");
    };
    std::size_t declared = 1;
    bool complete = !array.sizes.empty();
    for (const Tokens& size : array.sizes) {
        const auto value = size_value(size, tokens, language);
        if (!value && !size.empty()) {
            found.reading.notes.emplace_back(
                "the array's declared size is not a plain number, so it was not checked");
        }
        const bool is_row = &size == &array.sizes.back() && array.sizes.size() > 1 && found.row_size != count;
        if (value && is_row && *value != found.row_size) {
            throw mismatch(
                fmt::format("rows are declared with {} values but have {}", *value, found.row_size));
        }
        complete = complete && value;
        declared = std::min<std::size_t>(declared * value.value_or(1), UINT32_MAX);
    }
    // A C string may leave room for its terminator.
    const bool has_terminator = language == Language::c && found.row_size == 0 && declared == count + 1;
    if (complete && declared != count && !has_terminator) {
        throw mismatch(fmt::format("the array is declared with {} values but has {}", declared, count));
    }
}

}  // namespace

std::optional<Reading> read_array(const TextFile& file, Language language, std::string_view name) {
    std::vector<Token> tokens = tokenize(file, language);
    if (language == Language::c) {
        tokens = preprocess(file, tokens);
    }
    const Declarations all = find_declarations(file, tokens, language);
    if (all.empty()) {
        return std::nullopt;
    }
    const Declaration array = choose_array(file, all, language, name);
    Initializer found = read_initializer(file, array.value, language);
    check_sizes(file, array, tokens, language, found);
    if (const auto line = line_that_changes(array)) {
        throw file.error(*line, quote(array.name) + " is changed here, after it is defined",
                         "copy the finished values into an array of their own");
    }
    if (name.empty() && all.size() > 1) {
        found.reading.notes.push_back(
            fmt::format("array {} is read; the others are too short for a waveform", label_of(array, all)));
    }
    return std::move(found.reading);
}

}  // namespace epd::forms
