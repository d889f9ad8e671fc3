#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/attempt/attempt.hpp"
#include "core/otp/burn_log.hpp"

namespace epd {

/// What the operator and the ledger say about earlier burns of one field. It decides whether bits that are
/// already set belong to a burn that was cut short, or to a finished unit that must be left alone.
struct History {
    /// The operator's word that this unit's burn was cut short, where that holds: see `take_resume`.
    bool resume = false;
    std::string label;
    std::string socket;
    /// The user ID that this unit carries, and where it came from if some unit rightly carries that one.
    Bytes unit_id;
    std::optional<IdOrigin> id_origin;
    /// False where the waveform OTP can only be probed, so that another image may look like part of this one.
    bool reads_exactly = true;
    /// The chip's CRC, where its waveform reads blank or cannot be read; otherwise empty.
    Bytes crc;
    std::vector<OpenBurn> open;
    /// The open burns that the operator's word is about. With none, it is about a burn that is on no record
    /// here.
    std::vector<std::int64_t> resumed;
    /// The ledger has verified what this unit holds, so the operator's word alone does not outweigh it.
    bool is_verified = false;
    /// What to tell an operator whose unit could be finished.
    std::string_view resume_advice = "if this unit's own burn was cut short, finish it with --resume";

    enum class Match { no, perhaps, yes };

    /// The one rule of --resume: it is about a burn that was made under this unit's label, or in its socket.
    /// Failing that, it is about a burn that this ledger never saw; but not in a gang, where it is not clear
    /// which socket is meant, nor if the ledger has verified the field, or has another socket's burn that
    /// would explain it.
    void take_resume(Field field, ByteView present, ResumeScope scope, BurnLog& burn_log);

    /// Whether `burn` was made on this unit, going by label and user ID.
    [[nodiscard]] Match made_here(const OpenBurn& burn) const;

    /// Whether the unit's CRC shows that it has been burned since `burn` began. Nothing if that is not known.
    [[nodiscard]] std::optional<bool> crc_changed_since(const OpenBurn& burn) const;

    /// Whether the unit has the CRC that a failed burn left behind.
    [[nodiscard]] bool crc_shows_failed_burn() const;

    /// The open burns that may have been made on this unit and left it holding `present`, newest first. If
    /// any is certainly this unit's, then only those.
    [[nodiscard]] std::vector<const OpenBurn*> suspects(ByteView present) const;
    /// The first of them.
    [[nodiscard]] const OpenBurn* suspect(ByteView present) const;

    /// The open ID burns that could have left this unit with the ID that it has. If the label or the socket
    /// points to some of them, only those.
    [[nodiscard]] std::vector<OpenBurn> id_suspects() const;

    /// Whether a burn that ran to its end and read back wrong, as `present`, was made on this unit.
    [[nodiscard]] Match failed_here(ByteView present) const;

    /// Whether more bits may be burned over `present` to reach `wanted`.
    [[nodiscard]] bool may_finish(ByteView present, ByteView wanted) const;

    /// The open burns that are accounted for, now that a unit which was found holding `found` holds
    /// `verified`. They are all of one module.
    [[nodiscard]] std::vector<std::int64_t> settled_by(ByteView found, ByteView verified) const;
};

}  // namespace epd
