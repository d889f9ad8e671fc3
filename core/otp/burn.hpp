#pragma once

#include "core/otp/plan.hpp"
#include "core/otp/unit.hpp"

namespace epd {

/// What bears on a unit whose `field` holds `present`.
[[nodiscard]] History history_of(Unit& unit, Field field, ByteView present, bool resume);

/// Closes the ledger's open burns that this unit accounts for.
void settle(const Unit& unit, const History& history, ByteView found, ByteView verified);

/// Stages a planned burn and reads the staging back, records the intent, burns under VPP, and verifies after
/// a reset. It follows a reset, and for VCOM the sensing or the start of the clock; interruptions wait from
/// the intent until the verdict.
///
/// Returns only if the OTP holds what was wanted, or, on a link that cannot read, once the burn was sent.
/// Other contents are a fail Error, and a burn whose result is unknown an unverified one.
void burn(Unit& unit, const Burn& plan);

/// Burns a slot's selection. Verifying it confirms the slot before any data can land in the wrong one.
void burn_selection(Unit& unit, const Burn& plan);

/// What `plan` returns. Once a selection has set bits, a conflict is a failed unit and no longer a refusal,
/// which would say that nothing was burned.
template <typename Plan>
[[nodiscard]] auto once_selected(bool bits_were_set, Plan plan) {
    try {
        return plan();
    } catch (const Error& error) {
        if (bits_were_set && error.outcome() == Outcome::refused) {
            throw Error(Outcome::fail, "slot-not-blank", error.what(), "reject the unit");
        }
        throw;
    }
}

/// Carries out the burns of `plan_blind`, and ends with the unverified Error that is the best they can reach.
/// `before_data` runs once the slot is selected.
[[noreturn]] void burn_blind(Unit& unit, const std::vector<Burn>& plans,
                             const std::function<void()>& before_data = {});

}  // namespace epd
