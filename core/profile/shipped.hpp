#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/text/toml.hpp"

namespace epd {

struct ShippedFile {
    std::string_view name;
    std::string_view text;
};

/// The files of one kind that are built into the program.
struct Shipped {
    /// For messages: "panel".
    std::string_view kind;
    std::span<const ShippedFile> files;
    Naming naming = Naming::words;

    [[nodiscard]] std::vector<std::string_view> names() const;

    /// The user's file, if `name_or_file` has a slash, ends in .toml or is a file in `base`; otherwise the
    /// shipped one of that name.
    [[nodiscard]] TomlTable open(InputFiles& inputs, std::string_view name_or_file, const Path& base) const;
};

[[nodiscard]] Shipped shipped_profiles();
[[nodiscard]] Shipped shipped_fixtures();

}  // namespace epd
