#include "core/records/verdicts.hpp"

namespace epd {

bool is_refused_without_verdict(Outcome outcome, Cause cause) {
    return outcome == Outcome::refused && info_of(cause).refuses != Refuses::module;
}

bool is_verdict(Outcome outcome, Cause cause) {
    return !is_refused_without_verdict(outcome, cause) && outcome != Outcome::station_error &&
           outcome != Outcome::aborted && outcome != Outcome::invalid && outcome != Outcome::unsupported;
}

}  // namespace epd
