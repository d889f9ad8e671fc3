#include "core/profile/shipped.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/chips/chip.hpp"
#include "core/text/values.hpp"

namespace epd {

std::vector<std::string_view> Shipped::names() const {
    std::vector<std::string_view> all(files.size());
    std::ranges::transform(files, all.begin(), &ShippedFile::name);
    return all;
}

TomlTable Shipped::open(InputFiles& inputs, std::string_view name_or_file, const Path& base) const {
    const Path path = resolve_path(base, name_or_file);
    const std::string name = to_lower(trim(name_or_file));
    std::error_code ignored;
    if (name.find('/') != std::string::npos || name.ends_with(".toml") || is_regular_file(path, ignored)) {
        return TomlTable::load(inputs, path);
    }

    const auto found = std::ranges::find(files, name, &ShippedFile::name);
    if (found == files.end()) {
        const bool lacks_ending = is_regular_file(Path(path) += ".toml", ignored);
        // Each chip has a profile of its name.
        const std::string other = naming == Naming::parts ? hint_for_other_name(name) : "";
        throw invalid(fmt::format("unknown {} {}", kind, quote(name_or_file)),
                      lacks_ending     ? fmt::format("did you mean '{}.toml'?", name_or_file)
                      : !other.empty() ? other
                                       : suggest(name, names(), naming));
    }
    const Path origin = Path("(built in)") / (name + ".toml");
    inputs.note(origin, found->text);
    return TomlTable::parse(found->text, origin);
}

}  // namespace epd
