#include "cli/typed_values.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/bytes.hpp"
#include "core/base/passwords.hpp"
#include "core/chips/chip.hpp"
#include "core/otp/id_template.hpp"
#include "core/text/values.hpp"

namespace epd::cli {
namespace {

/// A long option may be misspelt, so any word with two dashes is taken for one.
bool is_option_word(std::string_view word) {
    return word.starts_with("--") || word == "-h" || word == "-V";
}

std::string instead_of_template(const OptionSpec& option, const std::string& value) {
    if (option.use == ValueUse::recorded) {
        return "write the value out; only the user ID of a job is filled in";
    }
    const std::string advice = "write the value out, or put the template in a job and use 'epdflash run'";
    return option.use == ValueUse::burned_as_text && value.size() <= user_id_size
               ? fmt::format("{}; to burn the braces themselves, give --hex {}", advice,
                             to_hex(Bytes(value.begin(), value.end())))
               : advice;
}

}  // namespace

void check_typed_value(const Command& command, const OptionSpec& option, const std::string& value,
                       std::span<const std::string> words) {
    if (option.is_argument()) {
        return;
    }
    // CLI11 takes whatever follows as the value, so "--text --dry-run" would burn the ID "--dry-run".
    if (is_option_word(value) && std::ranges::count(words, fmt::format("--{}={}", option.name, value)) == 0) {
        // What follows a "=" may be a URL with a password.
        const std::string shown = value.substr(0, value.find('='));
        throw invalid(fmt::format("--{} is followed by {} and has no value", option.name, shown),
                      fmt::format("write --{0} {1}; if {2} is the value, write --{0}={2}", option.name,
                                  option.value, shown));
    }
    // Names, labels and file names are shown and recorded as they stand.
    if (option.use != ValueUse::database_address && mask_password_forms(value) != value) {
        throw invalid(fmt::format("--{} is given {}, which holds a password", option.name, quote(value)),
                      "give the line database's address to --line-db");
    }
    const bool is_kept = option.use == ValueUse::burned || option.use == ValueUse::burned_as_text ||
                         (option.use == ValueUse::recorded && !command.info().searches_records);
    if (const auto place = is_kept ? IdTemplate::find_place(value) : std::nullopt) {
        throw invalid(fmt::format("--{} takes {} as it stands, and does not fill in {}", option.name,
                                  quote(value), *place),
                      instead_of_template(option, value));
    }
}

}  // namespace epd::cli
