#include "core/text/parsers/source.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/text/parsers/literals.hpp"
#include "core/text/values.hpp"

namespace epd::formats {
namespace {

Error not_a_plain_array(const TextFile& file, const Declaration& array, Language language) {
    if (array.is_macro) {
        return file.error(
            array.line,
            fmt::format("#define {} is not read, as its values are not in braces alone", array.name),
            fmt::format("write it as const uint8_t {0}[] = {{...}}; or as #define {0} {{...}}", array.name));
    }
    const std::string_view form = language == Language::c    ? "[] = {...}"
                                  : language == Language::go ? " = []byte{...}"
                                                             : " = [...]";
    return file.error(array.line, quote(array.name) + " is not read, as its values are not a plain array",
                      fmt::format("write it as {}{}, with nothing around the values", array.name, form));
}

}  // namespace

Source::Source(TextFile file, Language language)
    : file_(std::move(file)), language_(language), tokens_(tokenize(file_, language)) {
    if (language == Language::c) {
        tokens_ = preprocess(file_, tokens_);
    }
    arrays_ = find_declarations(file_, tokens_, language);
    for (std::size_t at = 0; at < tokens_.size(); ++at) {
        if (tokens_[at].kind == Token::Kind::word) {
            uses_[tokens_[at].text].push_back(at);
        }
    }
}

Places Source::uses_of(std::string_view name) const {
    const auto found = uses_.find(name);
    return found == uses_.end() ? Places{} : found->second;
}

std::string Source::label_of(const Declaration& array) const {
    const bool unique =
        !array.name.empty() && std::ranges::count(arrays_, array.name, &Declaration::name) == 1;
    return unique ? std::string(array.name) : fmt::format("{}:{}", array.name, array.line);
}

std::string Source::list_of(const std::vector<const Declaration*>& arrays) const {
    constexpr std::size_t most_listed = 20;
    std::string list;
    for (std::size_t i = 0; i < std::min(arrays.size(), most_listed); ++i) {
        list.append(i == 0 ? "" : ", ").append(label_of(*arrays[i]));
    }
    return arrays.size() > most_listed ? list + " and more" : list;
}

const Declaration& Source::choose(std::string_view name,
                                  const std::function<bool(const Declaration&)>& wanted,
                                  const std::string& hint) const {
    const auto those = [&](const std::function<bool(const Declaration&)>& keep) {
        std::vector<const Declaration*> kept;
        for (const Declaration& array : arrays_) {
            if (keep(array)) {
                kept.push_back(&array);
            }
        }
        return kept;
    };
    const auto offered = [&] {
        auto kept = those(wanted);
        return kept.empty() ? those([](const Declaration& /*array*/) { return true; }) : kept;
    };
    const auto matches = name.empty() ? offered() : those([&](const Declaration& array) {
        return name == array.name ||
               (name.starts_with(array.name) && name == fmt::format("{}:{}", array.name, array.line));
    });
    if (matches.empty()) {
        throw file_.error(0, "there is no array " + quote(name), "the file has " + list_of(offered()));
    }
    if (matches.size() > 1) {
        throw file_.error(0, "there are several arrays: " + list_of(matches), hint);
    }
    return *matches.front();
}

void Source::check_sizes(const Declaration& array, Initializer& found) const {
    const std::size_t count = found.bytes.size();
    const auto mismatch = [&](const std::string& message) {
        return file_.error(array.line, message, "write out every value, or correct the size");
    };
    std::size_t declared = 1;
    bool complete = !array.sizes.empty();
    for (const Tokens& size : array.sizes) {
        const auto value =
            size.empty() ? std::nullopt : size_value(size, tokens_, uses_of(size[0].text), language_);
        if (!value && !size.empty()) {
            found.notes.emplace_back(
                "the array's declared size is not a plain number, so it was not checked");
        }
        const bool is_row = &size == &array.sizes.back() && array.sizes.size() > 1 && found.row_size != count;
        if (const std::size_t row_size = value.value_or(found.row_size);
            is_row && row_size != found.row_size) {
            throw mismatch(
                fmt::format("rows are declared with {} values but have {}", row_size, found.row_size));
        }
        complete = complete && value;
        declared = std::min<std::size_t>(declared * value.value_or(1), UINT32_MAX);
    }
    // A C string may leave room for its terminator.
    const bool has_terminator = language_ == Language::c && found.row_size == 0 && declared == count + 1;
    if (complete && declared != count && !has_terminator) {
        throw mismatch(fmt::format("the array is declared with {} values but has {}", declared, count));
    }
}

Initializer Source::read(const Declaration& array, std::size_t most) const {
    if (array.is_wrapped) {
        throw not_a_plain_array(file_, array, language_);
    }
    Initializer found = read_initializer(file_, array.value, language_, most);
    check_sizes(array, found);
    if (const auto line = line_that_changes(array, tokens_, uses_of(array.name))) {
        throw file_.error(*line, quote(array.name) + " is changed here, after it is defined",
                          "copy the finished values into an array of their own");
    }
    return found;
}

Bytes Source::peek(const Declaration& array, std::size_t most) const {
    return read_initializer(file_, array.value, language_, most).bytes;
}

std::optional<std::size_t> Source::constant(std::string_view name) const {
    const Token word{Token::Kind::word, name};
    return size_value({&word, 1}, tokens_, uses_of(name), language_);
}

std::vector<NamedNumber> Source::numbers() const {
    std::vector<NamedNumber> found;
    for (std::size_t at = 2; at < tokens_.size(); ++at) {
        if (tokens_[at].kind != Token::Kind::number ||
            !(tokens_[at - 1].is("=") || tokens_[at - 1].is(":"))) {
            continue;
        }
        // Rust and Python put the type between the name and the value.
        const bool is_typed = at >= 4 && tokens_[at - 1].is("=") && tokens_[at - 3].is(":");
        if (const auto value = integer_of(tokens_[at], language_)) {
            found.push_back({tokens_[at - (is_typed ? 4 : 2)].text, *value});
        }
    }
    return found;
}

}  // namespace epd::formats
