#pragma once

#include <functional>

#include "core/otp/burn/session.hpp"

// Reading the OTP back after a table, and saying what became of each burn.

namespace epd {

/// Holds the waveform OTP against what was to be burned, after a reset. Nothing if it cannot be told.
using WaveformCheck = std::function<std::optional<Comparison>()>;

/// What a table must leave as it is, where it has no burn for it.
struct Untouched {
    Registers registers;
    /// See WaveformReadings::sample. Nothing where it need not be checked.
    std::optional<Bytes> waveform;
    /// The same in display mode 2, where the sample is a loaded set and the burn marks sets for that mode.
    std::optional<Bytes> mode_2_set;
};

/// Closes the session's burns in the ledger. `trouble` is what ended the table early, if anything did.
///
/// Returns true if the OTP holds what was wanted, and false if all was sent and cannot be checked. Other
/// contents are a fail Error, and a burn that may have been cut short is an unverified one.
[[nodiscard]] bool verify_burns(Unit& unit, const BurnSession& session, const std::optional<Error>& trouble,
                                const Untouched& untouched, const WaveformCheck& check_waveform);

/// For a burn that began and whose result is not known.
[[nodiscard]] Error in_doubt(Field field, std::string_view what_happened, const Error& reason);

}  // namespace epd
