#pragma once

#include <string>
#include <vector>

#include "core/records/ledger/line_hooks.hpp"
#include "core/records/postgres/line_session.hpp"

// How stations keep each other from taking one ID or label at the same time. A reservation is given up only
// after its ledger has shared what became of the ID. So whoever is granted one, and then fetches the line's
// IDs, has heard of everyone before it, and its own ledger can decide.

namespace epd {

struct ReservationRound {
    /// One for each that was asked for.
    std::vector<LineAnswer> answers;
    /// This ledger's attempts that have ended and still have reservations.
    std::vector<std::string> ended;
};

/// Comes before `share_user_ids`.
[[nodiscard]] ReservationRound take_reservations(LineSession& session,
                                                 const std::vector<LineReservation>& asked);

/// Comes after it.
void give_up_reservations(LineSession& session, const std::vector<std::string>& attempts);

}  // namespace epd
