#include "core/records/ledger/entries.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "core/records/ids.hpp"
#include "core/records/ledger/attempt_rows.hpp"
#include "core/records/ledger/burns.hpp"
#include "core/records/ledger/known_ids.hpp"
#include "core/records/ledger/ledger_lock_file.hpp"
#include "core/records/ledger/line_hooks.hpp"
#include "core/records/ledger/reservations.hpp"
#include "core/records/ledger/serial_marks.hpp"
#include "core/records/record_json.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"

namespace epd {
namespace {

std::string now() {
    return to_iso8601(std::chrono::system_clock::now());
}

Error no_lease(const SerialRange& range) {
    return {Outcome::station_error, Cause::no_lease,
            fmt::format("this ledger takes its serials from a line database, and has none of \"{}\" left",
                        printable(range.sequence)),
            "name the database with --line-db or EPDFLASH_LINE_DB"};
}

void refuse_if(const std::optional<Error>& conflict) {
    if (conflict) {
        throw Error(*conflict);
    }
}

std::string warning_for(const LineAnswer& answer) {
    return answer.kind == LineAnswer::Kind::unanswered ? "the line database does not answer, so user IDs and "
                                                         "labels are checked only against what this "
                                                         "station has heard so far"
                                                       : "";
}

/// The look-ups, which a dry run shares with a real one.
class ReadingEntry : public LedgerEntry {
public:
    ReadingEntry(std::shared_ptr<LedgerFile> file, const Attempt& attempt)
        : file_(std::move(file)),
          context_(attempt.context),
          self_{std::numeric_limits<std::int64_t>::max(), context_.simulated, storable(attempt.label)} {}

    std::vector<OpenBurn> open_burns(Field field, const UnitTraits& unit) final {
        return read_open_burns(*file_, context_, field, unit);
    }

    std::optional<IdOrigin> find_issued(ByteView user_id) final {
        return file_->read(
            [&](Database& ledger) { return origin_of(ledger, context_.simulated, stored_id(user_id)); });
    }

    std::optional<Error> id_conflict(ByteView user_id, IdUse use) final {
        return file_->read([&](Database& ledger) {
            return find_id_conflict(*file_, ledger, self_, stored_id(user_id), use);
        });
    }

    bool has_verified(Field field, ByteView contents) final {
        return has_verified_burn(*file_, context_, field,
                                 {.contents = to_bytes(contents), .label = self_.label});
    }

    void require_label_free() final {
        refuse_if(file_->read([&](Database& ledger) { return find_label_conflict(*file_, ledger, self_); }));
    }

protected:
    std::shared_ptr<LedgerFile> file_;
    RunContext context_;
    Claimant self_;
};

class RehearsingEntry final : public ReadingEntry {
public:
    using ReadingEntry::ReadingEntry;

    void intend(const BurnIntent& /*intent*/) override {
        throw ledger_error(file_->path(), "a dry run cannot record a burn", "run again without --dry-run");
    }
    void conclude(Field /*field*/, BurnResult /*result*/, ByteView /*after*/) override {}
    void settle(std::int64_t /*burn_id*/) override {}
    void share_id() override {}
    void finish(const Attempt& /*attempt*/) override {}

    std::string reserve_id(ByteView user_id, IdUse use) override {
        refuse_if(id_conflict(user_id, use));
        return {};
    }

    IssuedId issue_id(const IdRequest& request) override {
        const SerialRange range(request, context_.simulated);
        return file_->read([&](Database& ledger) {
            const auto leased = next_leased(ledger, range, request);
            return leased ? *leased : next_counted(ledger, file_->path(), range, request);
        });
    }
};

class RecordingEntry final : public ReadingEntry {
public:
    RecordingEntry(std::shared_ptr<LedgerFile> file, std::shared_ptr<LineHooks> line, const Attempt& attempt)
        : ReadingEntry(std::move(file), attempt), line_(std::move(line)), lock_file_(file_->path(), true) {
        file_->write([&](Database& ledger) {
            self_.row = insert_attempt(ledger, attempt);
            lock_file_.hold(self_.row);
        });
    }

    void intend(const BurnIntent& intent) override {
        const std::string user_id = new_user_id(intent);
        OpenIntent& open = intent_for(intent.field);
        open = {.before = intent.before, .waits_for_vpp = intent.waits_for_vpp};
        open.burn = file_->write([&](Database& ledger) {
            // A single command is only warned, and so may have taken the ID since it was reserved.
            if (!user_id.empty() && id_kind_ == IdKind::own) {
                refuse_if(find_id_conflict(*file_, ledger, self_, user_id, IdUse::finishes));
            }
            const auto burn = ledger.integer(
                "INSERT INTO burns (attempt, field, time, held, wanted, read_back, unit_id, new_user_id, "
                "result) "
                "VALUES ($1, $2, $3, $4, $5, '', $6, $7, 'unverified') RETURNING id",
                {self_.row, field_names.at(static_cast<std::size_t>(intent.field)), now(),
                 store_contents(ledger, intent.before), store_contents(ledger, intent.wanted),
                 to_hex(intent.unit_id), user_id});
            ledger.run("UPDATE attempts SET user_id = $2 WHERE id = $1 AND user_id = ''",
                       {self_.row, stored_id(intent.unit_id)});
            if (!user_id.empty()) {
                open.has_new_id = remember_id(ledger, self_.row, user_id, {.kind = id_kind_});
                ledger.run("UPDATE attempts SET id_burn = 'begun', meant_id = $2 WHERE id = $1",
                           {self_.row, user_id});
            }
            assume_cut_short(ledger, self_.row);
            return burn;
        });
    }

    void conclude(Field field, BurnResult result, ByteView after) override {
        const OpenIntent& open = intent_for(field);
        const bool reads_untouched = result == BurnResult::differs && std::ranges::equal(after, open.before);
        const bool set_nothing =
            !open.waits_for_vpp && (result == BurnResult::not_started || reads_untouched);
        file_->write([&](Database& ledger) {
            const auto user_id = ledger.text(
                "UPDATE burns SET result = $2, read_back = $3 WHERE id = $1 RETURNING new_user_id",
                {open.burn, to_string(result), store_contents(ledger, after)});
            if (result == BurnResult::verified) {
                complete_id_burn(ledger, user_id.value_or(""));
            } else if (set_nothing && open.has_new_id) {
                release_id(ledger, self_.row);
            }
            assume_cut_short(ledger, self_.row);
        });
        intent_for(field) = {};
    }

    void settle(std::int64_t burn_id) override {
        file_->write([&](Database& ledger) {
            const auto user_id = ledger.text(
                "UPDATE burns SET settled = $2 WHERE id = $1 AND settled IS NULL RETURNING new_user_id",
                {burn_id, now()});
            complete_id_burn(ledger, user_id.value_or(""));
            ledger.run(
                "UPDATE attempts SET revision = revision + 1, uploaded = 0 "
                "WHERE id = (SELECT attempt FROM burns WHERE id = $1)",
                {burn_id});
        });
    }

    IssuedId issue_id(const IdRequest& request) override {
        const SerialRange range(request, context_.simulated);
        const std::shared_ptr<LineService> line = line_->service();
        IssuedId issued = line ? issue_on_line(*line, range, request) : issue_alone(range, request);
        id_kind_ = IdKind::own;
        return issued;
    }

    std::string reserve_id(ByteView user_id, IdUse use) override {
        const std::string id = stored_id(user_id);
        file_->write([&](Database& ledger) {
            refuse_if(find_id_conflict(*file_, ledger, self_, id, use));
            note_reserved(ledger, id);
        });
        id_kind_ = IdKind::own;
        const std::shared_ptr<LineService> line = line_->service();
        if (!line || use == IdUse::carries) {
            return {};
        }
        const LineAnswer answer = ask_line(*line, id);
        if (answer.kind == LineAnswer::Kind::id_taken) {
            throw duplicate_id("has reserved", user_id, ", at station " + answer.station);
        }
        refuse_if(id_conflict(user_id, use));
        return warning_for(answer);
    }

    void share_id() override { id_kind_ = IdKind::shared; }

    void finish(const Attempt& attempt) override {
        file_->write([&](Database& ledger) {
            finish_attempt(ledger, self_.row, attempt);
            if (attempt.outcome() == Outcome::pass && attempt.unfinished_id.empty()) {
                mark_verified(ledger, context_.simulated, stored_id(attempt.user_id));
            }
            tie_label_to_id(ledger, self_.row, attempt);
        });
        nudge_line();
    }

    void amend(const Attempt& attempt) override {
        file_->write([&](Database& ledger) {
            ledger.run("INSERT OR REPLACE INTO details VALUES ($1, $2)",
                       {self_.row, details_to_json(attempt)});
            ledger.run("UPDATE attempts SET revision = revision + 1, uploaded = 0 WHERE id = $1",
                       {self_.row});
        });
        nudge_line();
    }

private:
    struct OpenIntent {
        std::optional<std::int64_t> burn;
        Bytes before;
        bool waits_for_vpp = false;
        /// The ledger knows its user ID from this burn alone.
        bool has_new_id = false;
    };

    OpenIntent& intent_for(Field field) { return intents_.at(static_cast<std::size_t>(field)); }

    void nudge_line() {
        if (const auto line = line_->service()) {
            line->nudge();
        }
    }

    void note_reserved(Database& ledger, const std::string& user_id) const {
        ledger.run("UPDATE attempts SET reserved_id = $2 WHERE id = $1", {self_.row, user_id});
    }

    /// Uses up the next serial; nothing if a lease is needed first.
    std::optional<IssuedId> take_serial(Database& ledger, const SerialRange& range, const IdRequest& request,
                                        bool linked) {
        std::optional<IssuedId> next;
        if (linked || depends_on_line(ledger, range.simulated)) {
            next = next_leased(ledger, range, request);
            spend_leases(ledger, range, next ? next->serial : range.last);
        } else {
            next = next_counted(ledger, file_->path(), range, request);
        }
        if (next) {
            SerialMarks(file_->path()).raise(range, next->serial);
        }
        return next;
    }

    /// One transaction, in which the ID that `choose` gives, if any, becomes this attempt's for good.
    template <typename Choose>
    std::optional<IssuedId> give_out(const SerialRange& range, Choose choose) {
        std::int64_t mark = 0;
        auto issued = file_->write([&](Database& ledger) {
            std::optional<IssuedId> next = choose(ledger);
            if (next) {
                const std::string id = stored_id(next->user_id);
                remember_id(ledger, self_.row, id,
                            {.sequence = range.sequence, .serial = next->serial, .kind = IdKind::own});
                note_reserved(ledger, id);
            }
            mark = ledger.integer("SELECT max(id) FROM user_ids").value_or(0);
            return next;
        });
        lock_file_.set_mark(mark);
        return issued;
    }

    IssuedId issue_alone(const SerialRange& range, const IdRequest& request) {
        auto issued =
            give_out(range, [&](Database& ledger) { return take_serial(ledger, range, request, false); });
        if (!issued) {
            throw no_lease(range);
        }
        return std::move(*issued);
    }

    /// A lease keeps a serial from the stations with the same sequence. Others may still make the same ID.
    IssuedId issue_on_line(LineService& line, const SerialRange& range, const IdRequest& request) {
        while (true) {
            const auto next =
                file_->write([&](Database& ledger) { return take_serial(ledger, range, request, true); });
            if (!next) {
                line.restock(range);
                continue;
            }
            line.stock(range);
            const std::string id = stored_id(next->user_id);
            const LineAnswer answer = ask_line(line, id);
            auto issued = give_out(range, [&](Database& ledger) {
                const bool is_free =
                    answer.kind != LineAnswer::Kind::id_taken && !is_taken(ledger, range.simulated, id);
                return is_free ? next : std::nullopt;
            });
            if (issued) {
                issued->warning = warning_for(answer);
                return std::move(*issued);
            }
        }
    }

    /// Refuses a label that another station is working on, or has just given an ID.
    LineAnswer ask_line(LineService& line, const std::string& user_id) {
        const auto uid = file_->read([&](Database& ledger) {
            return ledger.text("SELECT uid FROM attempts WHERE id = $1", {self_.row});
        });
        LineAnswer answer =
            line.reserve({self_.simulated, user_id, self_.label, self_.row, uid.value_or("")});
        if (answer.kind == LineAnswer::Kind::label_taken) {
            throw duplicate_label(self_.label, fmt::format("station {} has reserved it", answer.station),
                                  "if that station is not at work, run 'epdflash sync' on it");
        }
        const std::string theirs = file_->read(
            [&](Database& ledger) { return verified_id_of(ledger, self_.simulated, self_.label); });
        if (!theirs.empty()) {
            throw duplicate_label(self_.label,
                                  "it is on a module with user ID " + id_for_people(from_hex(theirs)));
        }
        return answer;
    }

    void complete_id_burn(Database& ledger, const std::string& user_id) const {
        if (!user_id.empty()) {
            ledger.run("UPDATE attempts SET user_id = $2, id_burn = 'done' WHERE id = $1",
                       {self_.row, user_id});
            mark_verified(ledger, context_.simulated, user_id);
        }
    }

    std::shared_ptr<LineHooks> line_;
    LedgerLockFile lock_file_;
    IdKind id_kind_ = IdKind::unknown;
    std::array<OpenIntent, field_names.size()> intents_;
};

}  // namespace

std::unique_ptr<LedgerEntry> recording_entry(std::shared_ptr<LedgerFile> file,
                                             std::shared_ptr<LineHooks> line, const Attempt& attempt) {
    return std::make_unique<RecordingEntry>(std::move(file), std::move(line), attempt);
}

std::unique_ptr<LedgerEntry> rehearsing_entry(std::shared_ptr<LedgerFile> file, const Attempt& attempt) {
    return std::make_unique<RehearsingEntry>(std::move(file), attempt);
}

}  // namespace epd
