#pragma once

#include <functional>

#include "core/otp/burn/session.hpp"

// The datasheets' tables for burning, one function each. VCI is on before them and stays on after them, for
// the verification. Their burns are in the ledger already, but for a VCOM code, which is not known until it
// is sensed.

namespace epd {

/// The steps between a VCOM table's two burns: sensing, or nothing for a code that is known. Gives the burn
/// of that code, or nothing if there is none to make.
using FindCode = std::function<std::optional<Burn>()>;

void vcom_table_9_2(BurnSession& session, const Burn& selection, const FindCode& find_code);
void waveform_table_9_3(BurnSession& session, const Burn& waveform);
void vcom_table_10_2(BurnSession& session, const Burn& selection, const FindCode& find_code);
void waveform_table_10_3(BurnSession& session, const Burn& selection, const Burn& waveform);

/// No table burns registers alone. This is the VCOM table up to its first burn, and then its end.
void registers_table(BurnSession& session, const Burn& registers);

}  // namespace epd
