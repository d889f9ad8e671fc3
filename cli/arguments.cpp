#include "cli/arguments.hpp"

#include <fmt/core.h>

#include "core/text/values.hpp"

namespace epd::cli {

void Arguments::set(std::string_view name, std::vector<std::string> values, std::string place) {
    given_.insert_or_assign(std::string(name), Given{std::move(values), std::move(place)});
}

std::vector<std::string> Arguments::list(std::string_view name) const {
    const auto found = given_.find(name);
    return found == given_.end() ? std::vector<std::string>{} : found->second.values;
}

std::optional<std::string> Arguments::text(std::string_view name) const {
    return parsed(name, [](const std::string& typed) { return typed; });
}

std::optional<Path> Arguments::path(std::string_view name) const {
    return parsed(name, [&](const std::string& typed) {
        if (typed.empty()) {
            throw invalid("the file name is empty", "name a file");
        }
        return base_ / typed;
    });
}

std::optional<int> Arguments::integer(std::string_view name, int min, int max) const {
    return parsed(name,
                  [&](std::string_view typed) { return static_cast<int>(parse_integer(typed, min, max)); });
}

std::optional<Millivolts> Arguments::volts(std::string_view name) const {
    return parsed(name, parse_volts);
}

std::optional<Temperature> Arguments::celsius(std::string_view name) const {
    return parsed(name, parse_celsius);
}

std::optional<Bytes> Arguments::hex(std::string_view name) const {
    return parsed(name, parse_hex);
}

void Arguments::allow_one_of(const std::vector<std::string_view>& names) const {
    std::optional<std::string_view> first;
    for (const std::string_view name : names) {
        if (!has(name)) {
            continue;
        }
        if (first) {
            throw invalid(fmt::format("'{}' and '{}' cannot go together", *first, name), "give one of them")
                .at(place(name));
        }
        first = name;
    }
}

}  // namespace epd::cli
