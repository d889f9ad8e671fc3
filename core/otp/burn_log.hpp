#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/base/error.hpp"
#include "core/base/interface.hpp"

namespace epd {

/// What one burn command changes. `options` is what 0x36 burns: register 0x37, then the user ID.
enum class Field { waveform, vcom, options, init_code };

/// As the ledger spells them, in the order of Field.
inline constexpr std::array<std::string_view, 4> field_names{"waveform", "vcom", "options", "init-code"};

struct BurnIntent {
    Field field = Field::waveform;
    /// Empty where the link cannot read it. For a waveform that cannot be dumped, the chip's CRC if it has
    /// one.
    Bytes before;
    Bytes wanted;
    /// The user ID that the unit carried at the time; blank or empty if none.
    Bytes unit_id;
    /// A person or a program switches VPP. What is read back afterwards may be another module.
    bool waits_for_vpp = false;
};

enum class BurnResult {
    not_started,  ///< the burn command was never sent
    verified,     ///< read back as wanted
    differs,      ///< read back as something else
    unverified,   ///< could not be read back
};

/// An earlier burn that did not end as wanted.
struct OpenBurn {
    std::int64_t id = 0;
    BurnIntent intent;
    /// True if it was never read back; false if it was, as `after`. That is the chip's CRC, where nothing
    /// else showed the bits that were set.
    bool cut_short = true;
    Bytes after;
    std::string label;
    std::string socket;
    /// UTC, as ISO 8601.
    std::string time;
    /// It was made under --resume, and so on the module of an earlier burn.
    bool resumed = false;
    /// Another unit has passed or failed in its socket since.
    bool socket_moved_on = false;

    /// The user ID that it was to give its unit; empty if it left the ID as it was.
    [[nodiscard]] Bytes wanted_id() const;
};

/// How many modules a user ID is meant for.
enum class IdKind {
    unknown,  ///< a single command burned it, or it came on the module
    own,      ///< a job made it for one module
    shared,   ///< several modules may carry it
};

/// Where a user ID came from, at this station or another on the line.
struct IdOrigin {
    /// Empty, with no serial, for an ID that was burned without being issued.
    std::string sequence;
    std::optional<std::int64_t> serial;
    std::string job_name;
    /// The label that it belongs to; empty if it has none yet.
    std::string label;
    /// Whether it has been read back from a unit.
    bool verified = false;
    IdKind kind = IdKind::unknown;
};

/// How a unit comes by the user ID that it is to have.
enum class IdUse {
    burns,     ///< from blank
    finishes,  ///< it was given to this unit before, and is not whole on it yet
    carries,   ///< it is there already
};

/// What could tie the unit in the socket to an earlier burn.
struct UnitTraits {
    /// What the field holds now.
    Bytes contents;
    std::string label;
    Bytes user_id;
};

/// What the engine needs from a ledger while it works on one unit. Failures are station errors.
class BurnLog : public Interface {
public:
    /// Durable when it returns. VPP goes on only after that.
    virtual void intend(const BurnIntent& intent) = 0;
    /// Ends the last intent for `field`. `after` is empty if it was not read.
    virtual void conclude(Field field, BurnResult result, ByteView after) = 0;

    /// Open burns of `field` on this kind of chip, newest first, leaving out any that is still running.
    /// Rejected units pile up for good, so a burn that was read back must share a trait with `unit`.
    [[nodiscard]] virtual std::vector<OpenBurn> open_burns(Field field, const UnitTraits& unit) = 0;
    /// The unit of that burn has been found and now holds what was wanted.
    virtual void settle(std::int64_t burn_id) = 0;
    /// Nothing unless `user_id` was given out or burned in its own right, so that a unit may rightly carry
    /// it.
    [[nodiscard]] virtual std::optional<IdOrigin> find_issued(ByteView user_id) = 0;
    /// The refusal "duplicate-id", if another module has this ID, may have it, or is about to get it.
    [[nodiscard]] virtual std::optional<Error> id_conflict(ByteView user_id, IdUse use) = 0;
    /// Whether a burn of `field` has set bits and been verified, under this attempt's label or as `contents`;
    /// or a job has passed the user ID in those.
    [[nodiscard]] virtual bool has_verified(Field field, ByteView contents) = 0;
};

}  // namespace epd
