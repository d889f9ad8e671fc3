#pragma once

#include "core/otp/burn/datasheet_sequences.hpp"
#include "core/otp/burn/verify.hpp"

namespace epd {

/// What bears on a unit whose `field` holds `present`.
[[nodiscard]] History history_of(Unit& unit, Field field, ByteView present, bool resume);

/// Closes the ledger's open burns that this unit accounts for.
void settle(Unit& unit, const History& history, ByteView found, ByteView verified);

// Each of these records its intent, runs the chip's printed table, and verifies after a reset. The chip must
// be awake. Interruptions wait from the intent until the verdict. Contents other than the wanted ones are a
// fail Error, and a burn whose result is not known is an unverified one.

/// The options and user ID, or the initial code.
void burn_registers(Unit& unit, const Burn& plan);

/// A burn of the options that changes to a spare slot or marks one. Verifying it confirms the slot before any
/// data can land in the wrong one.
void burn_selection(Unit& unit, const Burn& plan);

/// What `plan_modes` gave. With nothing to burn, it still closes an earlier burn of those bits that was never
/// read back.
void burn_modes(Unit& unit, const std::optional<Burn>& plan, bool resume);

/// Into the selected slot.
void burn_vcom(Unit& unit, const FindCode& find_code);

/// Returns false if `check` could not tell. The burn then stays in doubt in the ledger.
[[nodiscard]] bool burn_waveform(Unit& unit, const Burn& plan, const WaveformCheck& check);

/// On a link that cannot read. Both end with the unverified Error that is the best they can reach. `sense`
/// runs where a VCOM table has its sensing.
[[noreturn]] void burn_blind(Unit& unit, const BlindPlan& plan, const std::function<void()>& sense = {});
[[noreturn]] void burn_blind(Unit& unit, const Burn& options);

/// See `plan_missing_mark`.
[[nodiscard]] std::optional<Burn> missing_mark(Unit& unit, Field field);

/// What `plan` returns. Once a selection has set bits, a conflict is a failed unit and no longer a refusal,
/// which would say that nothing was burned.
template <typename Plan>
[[nodiscard]] auto once_selected(bool bits_were_set, Plan plan) {
    try {
        return plan();
    } catch (const Error& error) {
        if (bits_were_set && error.outcome() == Outcome::refused) {
            throw Error(Outcome::fail, Cause::slot_not_blank, error.what(), "reject the unit");
        }
        throw;
    }
}

}  // namespace epd
