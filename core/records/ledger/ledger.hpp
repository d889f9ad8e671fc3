#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/attempt/attempt.hpp"
#include "core/otp/burn_log.hpp"
#include "core/otp/registers.hpp"
#include "core/records/record.hpp"

// The station's own record, in SQLite. Any number of threads and processes may use one file at once. A
// failure of the file is a station Error with the cause "ledger". Real and simulated records never see each
// other.

namespace epd {

class Database;
class LedgerFile;
class LineHooks;

/// $XDG_STATE_HOME/epdflash/ledger.sqlite, or the same under ~/.local/state. Nothing without a home folder.
[[nodiscard]] std::optional<std::filesystem::path> default_ledger_path();

struct IdRequest {
    /// Jobs that name the same sequence share its serials.
    std::string sequence;
    std::int64_t first = 1;
    std::optional<std::int64_t> last;
    /// The user ID for a serial. It may be called for several, and must not use the ledger. If it throws, no
    /// serial is used.
    std::function<Bytes(std::int64_t serial)> make;
};

struct IssuedId {
    std::int64_t serial = 0;
    /// As `make` returned it.
    Bytes user_id;
    /// Why the serial may not be the one that the operator expects; usually empty.
    std::string warning;
};

struct PastAttempt {
    std::string uid;
    Outcome outcome = Outcome::pass;
    Cause cause = Cause::unknown;
    std::string label;
    std::string job_name;
    /// UTC, as ISO 8601.
    std::string time;
    bool voided = false;
    bool began_a_burn = false;
    /// The fields in which it set bits and verified them.
    std::vector<Field> burned;
    /// It burned bits that no plan had.
    bool spoiled = false;
    /// A burn of it was dismissed, so its module is said to be scrapped.
    bool dismissed = false;
    /// The ID whose burn it began and did not verify; usually empty.
    Bytes unfinished_id;
    /// As it last read them; nothing if it did not.
    std::optional<Registers> registers;
    /// The SHA-256 of the waveform that it last read; empty if that was blank, or was not read.
    std::string waveform;
};

/// An attempt that has been taken back.
struct VoidedAttempt {
    std::string uid;
    std::string label;
    Bytes user_id;
    /// The other attempts that still give that label to a module.
    std::vector<std::string> others_with_label;
};

/// A burn that was never read back, on a unit that has not been found since.
struct UnitInDoubt {
    std::int64_t burn_id = 0;
    Field field = Field::waveform;
    std::string label;
    std::string socket;
    std::string job_name;
    std::string time;
    /// The ID that this burn was to give the unit, or else the one that it had; blank if none.
    Bytes user_id;
    /// See OpenBurn::resumed.
    bool resumed = false;
};

/// Sees the row of an attempt that is about to be corrected, and throws to leave it as it is.
using AttemptCheck = std::function<void(Database& ledger, std::int64_t row)>;

/// The record of one attempt while it runs, for one thread. Destroyed unfinished, it counts as cut short.
class LedgerEntry : public BurnLog {
public:
    /// Refuses a label that an attempt which began earlier is still working on, as "duplicate-label". Once
    /// this has returned, the label's history is complete.
    virtual void require_label_free() = 0;
    /// Reserves a serial, durably, skipping any whose ID is taken. Station errors: "serials-used-up", and
    /// "no-lease" on a line. Refused, as "duplicate-id", where the ID is taken whatever the serial.
    [[nodiscard]] virtual IssuedId issue_id(const IdRequest& request) = 0;
    /// Reserves an ID that is meant for this unit alone, or throws its `id_conflict`. Returns a warning,
    /// which is usually empty.
    [[nodiscard]] virtual std::string reserve_id(ByteView user_id, IdUse use) = 0;
    /// Says that the ID which this attempt burns is meant for several modules.
    virtual void share_id() = 0;
    virtual void finish(const Attempt& attempt) = 0;
    /// Records what became known after `finish`. The verdict stays.
    virtual void amend(const Attempt& /*attempt*/) {}
};

/// Look-ups alone. This records nothing and creates no file; a ledger that does not exist is an empty one.
class LedgerReader {
public:
    explicit LedgerReader(const std::filesystem::path& path);

    [[nodiscard]] const std::filesystem::path& path() const;
    /// Newest first.
    [[nodiscard]] std::vector<UnitInDoubt> units_in_doubt(bool simulated) const;
    [[nodiscard]] std::optional<IdOrigin> find_issued(ByteView user_id, bool simulated) const;
    /// The ID that a job gave to this label, and that was read back, anywhere on the line; empty if none.
    [[nodiscard]] Bytes id_of_label(std::string_view label, bool simulated) const;
    /// The attempts that have ended with this label, or on the module that has this ID, oldest first. Either
    /// may be empty. A voided attempt has no label.
    [[nodiscard]] std::vector<PastAttempt> history(std::string_view label, ByteView user_id,
                                                   bool simulated) const;
    /// When the newest attempt began, real or simulated.
    [[nodiscard]] std::optional<UtcTime> last_record_time() const;
    /// An entry for a dry run: it looks up as a real one does and records nothing. Its `issue_id` gives the
    /// ID that would be next, without reserving it.
    [[nodiscard]] std::unique_ptr<LedgerEntry> rehearse(const Attempt& attempt) const;
    /// Whether this file is a copy that counts serials by itself, as its original may still do.
    [[nodiscard]] bool is_unchecked_copy(bool simulated) const;

protected:
    explicit LedgerReader(std::shared_ptr<LedgerFile> file) : file_(std::move(file)) {}

    std::shared_ptr<LedgerFile> file_;
};

class Ledger : public LedgerReader {
public:
    /// Makes the file and its folders if need be, and proves that it can be written.
    explicit Ledger(const std::filesystem::path& path);

    /// Records the context, socket, label and start of `attempt`.
    [[nodiscard]] std::unique_ptr<LedgerEntry> begin(const Attempt& attempt);

    /// Closes an open burn whose unit will never be seen again. Its attempt keeps its outcome, and its ID
    /// stays used. Any other number is invalid input.
    UnitInDoubt dismiss(std::int64_t burn_id, const AttemptCheck& check = {});

    /// Takes an attempt that has ended out of the figures, and frees its label. Its ID stays used, and a burn
    /// that it left in doubt stays so. `uid` may be the first 8 digits or more.
    VoidedAttempt void_attempt(std::string_view uid, const Voiding& voiding, const AttemptCheck& check = {});

    /// Records the operator's word that no other copy of this ledger gives out the same serials. Returns
    /// whether it was taken for a copy.
    bool accept_copy();

private:
    friend class LineSync;

    std::shared_ptr<LineHooks> line_;
};

}  // namespace epd
