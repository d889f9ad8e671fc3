#pragma once

#include <functional>
#include <unordered_map>

#include "core/text/parsers/declarations.hpp"
#include "core/text/parsers/initializer.hpp"

namespace epd::formats {

struct NamedNumber {
    std::string_view name;
    std::uint32_t value = 0;
};

/// A source file, parsed once, and the arrays in it.
class Source {
public:
    Source(TextFile file, Language language);
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;

    [[nodiscard]] const TextFile& file() const { return file_; }
    /// In the order of the file.
    [[nodiscard]] const std::vector<Declaration>& arrays() const { return arrays_; }
    /// "NAME", or "NAME:LINE" where that is needed to tell it from others.
    [[nodiscard]] std::string label_of(const Declaration& array) const;

    /// The array with that name or label; with no name, the only one that is `wanted`. `hint` says how to
    /// choose.
    [[nodiscard]] const Declaration& choose(std::string_view name,
                                            const std::function<bool(const Declaration&)>& wanted,
                                            const std::string& hint) const;
    /// Up to `most` bytes. An array that differs from its declared size, or is changed later, is refused.
    [[nodiscard]] Initializer read(const Declaration& array, std::size_t most) const;
    /// The same without those two checks.
    [[nodiscard]] Bytes peek(const Declaration& array, std::size_t most) const;
    /// The number that the file gives to `name`, if it gives one and no other.
    [[nodiscard]] std::optional<std::size_t> constant(std::string_view name) const;
    /// Every name, field or key that is given a plain number, in the order of the file.
    [[nodiscard]] std::vector<NamedNumber> numbers() const;

private:
    [[nodiscard]] Places uses_of(std::string_view name) const;
    [[nodiscard]] std::string list_of(const std::vector<const Declaration*>& arrays) const;
    void check_sizes(const Declaration& array, Initializer& found) const;

    TextFile file_;
    Language language_;
    std::vector<Token> tokens_;
    std::vector<Declaration> arrays_;
    std::unordered_map<std::string_view, std::vector<std::size_t>> uses_;
};

}  // namespace epd::formats
