#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "core/base/error.hpp"
#include "core/base/quantities.hpp"
#include "core/text/files.hpp"
#include "core/text/names.hpp"

namespace epd::cli {

/// The options of one command, from the command line or from a job step. A getter returns nothing for an
/// option that was not given, and throws an invalid-input Error that says where a bad value came from.
class Arguments {
public:
    Arguments() = default;
    /// Relative paths resolve against `base`.
    explicit Arguments(Path base) : base_(std::move(base)) {}

    /// `place` names the value in errors: "--min" or "job.toml:12".
    void set(std::string_view name, std::vector<std::string> values, std::string place);

    [[nodiscard]] bool has(std::string_view name) const { return given_.contains(name); }
    /// Of an option that was given.
    [[nodiscard]] const std::string& place(std::string_view name) const {
        return given_.find(name)->second.place;
    }
    [[nodiscard]] std::vector<std::string> list(std::string_view name) const;
    [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
    [[nodiscard]] std::optional<Path> path(std::string_view name) const;
    [[nodiscard]] std::optional<int> integer(std::string_view name, int min, int max) const;
    [[nodiscard]] std::optional<Millivolts> volts(std::string_view name) const;
    [[nodiscard]] std::optional<Temperature> celsius(std::string_view name) const;
    [[nodiscard]] std::optional<Bytes> hex(std::string_view name) const;

    /// The value as an enumerator, where `names` are in the enumeration's order.
    template <typename Enum>
    [[nodiscard]] std::optional<Enum> choice(std::string_view name, Names names) const {
        return parsed(
            name, [&](std::string_view typed) { return static_cast<Enum>(choose("value", typed, names)); });
    }

    /// What `parse` makes of the value, with the value's place added to any Error.
    template <typename Parse>
    [[nodiscard]] std::optional<std::invoke_result_t<Parse, const std::string&>> parsed(std::string_view name,
                                                                                        Parse parse) const {
        const auto found = given_.find(name);
        if (found == given_.end()) {
            return std::nullopt;
        }
        try {
            return parse(found->second.values.back());
        } catch (const Error& error) {
            throw error.at(found->second.place);
        }
    }

    /// Refuses more than one of these options.
    void allow_one_of(const std::vector<std::string_view>& names) const;

private:
    struct Given {
        std::vector<std::string> values;
        std::string place;
    };

    Path base_;
    std::map<std::string, Given, std::less<>> given_;
};

}  // namespace epd::cli
