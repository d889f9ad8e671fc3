#pragma once

#include <vector>

#include "core/operations/doctor/doctor.hpp"
#include "core/operations/operation.hpp"

namespace epd {

struct Identification {
    /// The likeliest first. Empty for a controller that answers as Solomon's do, and is none of the known
    /// ones.
    std::vector<const Chip*> candidates;
    /// Whether the module gave replies, and did not just obey.
    bool replies = false;

    /// Null unless it is certain.
    [[nodiscard]] const Chip* chip() const {
        return replies && candidates.size() == 1 ? candidates.front() : nullptr;
    }
};

/// The chip whose profile serves for finding out which one is on a bus.
[[nodiscard]] const Chip& stand_in_chip(BusKind bus);

/// Burns nothing. A socket in which nothing answers is a no-response Error.
[[nodiscard]] Identification identify(const JigUnderTest& jig);

/// Reads what all candidates hold in the same place: the VCOM and any user ID.
[[nodiscard]] Operation read_common_otp();

}  // namespace epd
