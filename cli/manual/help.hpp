#pragma once

#include <array>
#include <string>
#include <string_view>
#include <utility>

#include "cli/command.hpp"

namespace epd::cli {

inline constexpr std::string_view program_summary =
    "Programs and diagnoses Solomon Systech e-paper controllers";

inline constexpr auto outcome_meanings = std::to_array<std::pair<Outcome, std::string_view>>({
    {Outcome::pass, "done and verified, or the OTP already held exactly this"},
    {Outcome::fail, "the unit is bad: reject it"},
    {Outcome::invalid, "bad arguments or file; the hardware was not touched"},
    {Outcome::station_error, "adapter, permissions, link or ledger: call maintenance"},
    {Outcome::no_response, "no module answers, or BUSY never fell: reseat it"},
    {Outcome::refused, "other contents, no slot left, or not confirmed; nothing was burned"},
    {Outcome::unsupported, "this chip, bus or fixture cannot do it"},
    {Outcome::unverified, "a burn began and could not be read back: quarantine the unit"},
    {Outcome::aborted, "interrupted, with nothing in doubt: run it again"},
});

/// "--lut FILE", or "FILE" for an argument.
[[nodiscard]] std::string synopsis(const OptionSpec& option);
/// "draw [OPTIONS] [IMAGE]".
[[nodiscard]] std::string synopsis(const Command& command);

[[nodiscard]] std::string general_help();
[[nodiscard]] std::string help_for(const Command& command);
/// Where to read more, about `command` if it is not null.
[[nodiscard]] std::string help_hint(const Command* command);

}  // namespace epd::cli
