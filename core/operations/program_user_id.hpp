#pragma once

#include <optional>

#include "core/operations/operation.hpp"
#include "core/waveform/modes.hpp"

// The small OTP fields: the user ID with the options that are burned with it, and SSD1680's initial code.

namespace epd {

struct ProgramIdOptions {
    /// Ten bytes.
    std::optional<Bytes> user_id;
    /// In place of `user_id`, each unit gets what JobState::assign_id gives.
    bool id_from_job = false;
    std::optional<Bytes> version;
    /// Bit n puts set n in display mode 2.
    std::optional<std::uint64_t> mode_2_sets;
    std::optional<PingPong> ping_pong;
    BurnOptions burn;
};

/// Invalid input if it does not fit the chip's options.
void check_version(const Chip& chip, const Bytes& version);

[[nodiscard]] Operation program_user_id(const Setup& setup, const ProgramIdOptions& options);

/// The four bytes are opaque: only the vendor's application note says what they mean.
[[nodiscard]] Operation program_init_code(const Setup& setup, const Bytes& code, const BurnOptions& options);

}  // namespace epd
