#include "core/records/verdicts.hpp"

#include <algorithm>
#include <array>

namespace epd {

bool is_refused_without_verdict(Outcome outcome, std::string_view cause) {
    // The line database's view "verdicts" has the same list.
    constexpr std::array<std::string_view, 10> causes{
        "not-confirmed",      "bad-label",         "duplicate-label", "wrong-label",    "id-in-doubt",
        "already-programmed", "too-many-attempts", "duplicate-id",    "module-changed", "resume-unclear"};
    return outcome == Outcome::refused && std::ranges::count(causes, cause) > 0;
}

bool is_verdict(Outcome outcome, std::string_view cause) {
    return !is_refused_without_verdict(outcome, cause) && outcome != Outcome::station_error &&
           outcome != Outcome::aborted && outcome != Outcome::invalid && outcome != Outcome::unsupported;
}

}  // namespace epd
