// The operator sweep: random shifts on a gang, judged against what really happened. tests/cli/sweep/README.md
// describes it.

#include <cstdlib>
#include <list>
#include <random>
#include <set>

#include <fmt/format.h>

#include "tests/core/records/samples.hpp"
#include "tests/core/station/shifts/shift.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace epd::test {
namespace {

using Tally = std::map<std::string, int>;

unsigned setting(const char* variable, unsigned otherwise) {
    const char* text = std::getenv(variable);
    return text == nullptr ? otherwise : static_cast<unsigned>(std::stoul(text));
}

/// A tired operator's day at one station.
class Day {
public:
    Day(unsigned seed, Tally& tally)
        : random_(seed), tally_(tally), ids_(seed % 3 == 0 ? label_ids : serial_ids) {}

    void play() {
        for (int shift = 0; shift < 5 && broken_.empty() && !unseeable_; ++shift) {
            work_a_shift(shift == 0 ? "program"
                                    : std::array{"program", "program", "validate", "supply"}.at(pick(4)));
            if (broken_.empty() && !unseeable_ && std::exchange(was_killed_, false) && one_in(2)) {
                resume_the_gang();
            }
            if (broken_.empty() && !unseeable_) {
                void_slips();
                check_books();
                back_up_or_restore();
            }
        }
        tally_["days ended by a slip that nothing can show"] += unseeable_ ? 1 : 0;
    }

    [[nodiscard]] const std::string& broken() const { return broken_; }
    [[nodiscard]] std::string story() const { return fmt::format("{}", fmt::join(story_, "\n")); }

private:
    std::size_t pick(std::size_t choices) { return random_() % choices; }
    bool one_in(std::size_t odds) { return pick(odds) == 0; }
    [[nodiscard]] std::filesystem::path ledger() const { return folder_ / "ledger"; }

    void note(const std::string& what, const std::string& details = "") {
        ++tally_[what];
        story_.push_back(what + " " + details);
    }
    void require(bool holds, const std::string& rule) {
        if (!holds && broken_.empty() && !unseeable_) {
            broken_ = rule;
            story_.push_back("^^^ " + rule);
        }
    }

    // What the operator does.

    Shift begin_shift(const std::string& job, const RunOptions& options) {
        turn_ = 0;
        meant_ = {};
        stayed_ = {};
        return {job,
                ids_,
                options,
                attended_,
                ledger(),
                berths_,
                chronicle_,
                {[&](std::size_t socket) { started(socket); }, [&](std::size_t socket) { finished(socket); }}};
    }

    /// After a kill, with no labels, and with whatever is in the sockets.
    void resume_the_gang() {
        if (ids_ == serial_ids) {
            note("gangs resumed");
            for (Berth& berth : berths_) {
                berth.unplug(Berth::Cut::never);
            }
            const Shift shift = begin_shift("program", {.resume = true});
        }
    }

    void work_a_shift(const std::string& job) {
        const bool labels = job == "program" || !one_in(3);
        attended_ = !one_in(3);
        const RunOptions options{
            .units = !labels || one_in(3) ? std::optional<std::size_t>{1000} : std::nullopt, .scan = labels};
        note("shifts", fmt::format("{} {}{}{}", job, options.units ? "--units " : "", labels ? "--scan" : "",
                                   attended_ ? "" : " from a pipe"));
        for (Berth& berth : berths_) {
            berth.unplug(one_in(12) ? Berth::Cut::now : Berth::Cut::never);
        }
        Shift shift = begin_shift(job, options);
        for (int move = 0; move < 8 && !shift.is_over() && broken_.empty() && !unseeable_; ++move) {
            const std::size_t socket = one_in(5) ? pick(berth_count) : turn_;
            change_module(shift, socket);
            if (one_in(5)) {
                break_something(shift, socket);
            }
            if (labels) {
                scan_for(shift, socket);
            } else {
                turn_ = (socket + 1) % berth_count;
                shift.let_it_look(2);
            }
        }
    }

    const Piece* take_from_tray() {
        if (pieces_.empty() || one_in(2)) {
            const std::string sticker = fmt::format("{}{:03}", pieces_.size() % 4 == 3 ? "SB" : "SA",
                                                    pieces_.size() - (pieces_.size() % 4 == 3 ? 1 : 0));
            return &pieces_.emplace_back(Piece{sticker, folder_ / sticker, one_in(4)});
        }
        const Piece* piece = &*std::next(pieces_.begin(), static_cast<int>(pick(pieces_.size())));
        const bool at_hand =
            !scrapped_.contains(piece) && std::ranges::count(berths_, piece, &Berth::piece) == 0;
        return at_hand ? piece : take_from_tray();
    }

    void change_module(Shift& shift, std::size_t socket) {
        const std::size_t way = pick(10);
        if (way < 2) {
            note("modules left in");
            return;
        }
        berths_.at(socket).hold(nullptr);
        stayed_.at(socket).reset();
        if (way > 3) {
            shift.let_it_look(3);
        }
        if (way == 9) {
            note("sockets left empty", name_of(socket));
            return;
        }
        berths_.at(socket).hold(take_from_tray());
        note(way > 3 ? "modules changed" : "modules swapped unseen",
             name_of(socket) + " " + berths_.at(socket).piece()->sticker);
    }

    void break_something(Shift& shift, std::size_t socket) {
        const auto when = static_cast<Berth::Cut>(1 + pick(4));
        const bool kills = one_in(2);
        if (!berths_.at(socket).is_unplugged()) {
            note(kills ? "kills" : "unpluggings",
                 fmt::format("{} at {}", name_of(socket), static_cast<int>(when)));
            berths_.at(socket).unplug(when, kills ? [this, &shift] { was_killed_ = true; shift.kill(); } : std::function<void()>{});
        }
    }

    static std::string name_of(std::size_t socket) { return {static_cast<char>('A' + socket)}; }

    /// The operator counts the turn without looking at the screen, and names a socket only to leave that
    /// order.
    void scan_for(Shift& shift, std::size_t socket) {
        const bool one_waits =
            std::ranges::any_of(meant_, [](const std::string& label) { return !label.empty(); });
        if (socket != turn_ || one_waits) {
            note("sockets named", name_of(socket));
            meant_ = {};
            shift.scan("@" + name_of(socket));
            turn_ = socket;
        }
        require(shift.is_over() || shift.shown_as_next() == turn_, "the turn goes round every socket");
        const Piece* piece = berths_.at(socket).piece();
        const bool slips = piece == nullptr || one_in(6);
        const std::string label = (slips ? take_from_tray() : piece)->sticker;
        note(slips ? "wrong labels" : "labels", name_of(socket) + " " + label);
        send(shift, label);
        if (meant_.at(socket).empty() && one_in(8)) {
            note("labels scanned twice");
            send(shift, label);
        }
    }

    void send(Shift& shift, const std::string& label) {
        const std::size_t socket = turn_;
        meant_.at(socket) = label;
        if (shift.scan(label)) {
            turn_ = (socket + 1) % berth_count;
        } else {
            meant_.at(socket).clear();
        }
        shift.let_it_look(4);
    }

    void void_slips() {
        const std::vector<Record> records = records_of({.ledger = ledger()});
        require(records.size() == chronicle_.size(), "every attempt is on record");
        Ledger books(ledger());
        for (std::size_t i = 0; i < chronicle_.size() && broken_.empty(); ++i) {
            if (chronicle_[i].is_slip() && !std::exchange(chronicle_[i].voided, true)) {
                note("attempts voided", std::to_string(i));
                books.void_attempt(records[i].uid, {{}, "lead", "wrong label"});
            }
        }
    }

    void back_up_or_restore() {
        const auto copy = [](const auto& from, const auto& to) {
            std::filesystem::copy_file(from, to, std::filesystem::copy_options::overwrite_existing);
        };
        // Only serials are kept beside the ledger, so a restored one would forget the IDs made from labels.
        if (!backup_ || !one_in(3) || ids_ == label_ids) {
            copy(ledger(), folder_ / "backup");
            backup_ = chronicle_;
            return;
        }
        note("ledgers restored");
        // Nothing would remember that these are in doubt.
        for (const Piece& piece : pieces_) {
            if (is_in_doubt(chronicle_, piece) || is_in_doubt(*backup_, piece)) {
                scrapped_.insert(&piece);
            }
        }
        for (Berth& berth : berths_) {
            berth.hold(nullptr);
        }
        copy(folder_ / "backup", ledger());
        chronicle_ = *backup_;
    }

    // What must hold.

    void started(std::size_t socket) {
        const Happening& attempt = chronicle_.back();
        require(std::exchange(meant_.at(socket), "") == attempt.label,
                "each label goes to the socket that it was scanned for");
        // A module in doubt may read as anything from blank to finished, so only its label can be trusted.
        unseeable_ =
            unseeable_ || (attempt.is_slip() && std::ranges::any_of(pieces_, [&](const Piece& piece) {
                               return (&piece == attempt.piece || piece.sticker == attempt.label) &&
                                      is_in_doubt(chronicle_, piece);
                           }));
        // The same holds for the rightful module of a label that a slip has left in doubt.
        unseeable_ = unseeable_ || std::ranges::any_of(chronicle_, [&](const Happening& past) {
                         return past.is_slip() && !past.voided && past.label == attempt.label &&
                                past.piece != attempt.piece && !past.burning.empty() && !past.burned;
                     });
    }

    void finished(std::size_t socket) {
        const Happening& attempt = chronicle_.back();
        note(fmt::format("attempts: {} {}", to_string(attempt.outcome), attempt.cause),
             fmt::format("#{} {} '{}' on {}, ID {}", chronicle_.size() - 1, name_of(socket), attempt.label,
                         attempt.piece != nullptr ? attempt.piece->sticker : "nothing",
                         attempt.id.value_or("unread")));
        require(attempt.shown_id.empty() || attempt.shown_id == attempt.id,
                "a verdict shows the ID that was read");
        if (const auto before = finished_ids_.find(attempt.piece); before != finished_ids_.end()) {
            require(attempt.piece->id() == before->second, "a finished module is never burned over");
        } else if (attempt.job == "program" && attempt.outcome == Outcome::pass && attempt.piece != nullptr) {
            finished_ids_.emplace(attempt.piece, attempt.piece->id());
        }
        if (attempt.outcome == Outcome::pass) {
            require(stayed_.at(socket).value_or(attempt.label) == attempt.label,
                    "a module that stays in its socket passes under one label");
            const std::string objection = objection_to_pass(chronicle_);
            require(objection.empty(),
                    "every pass names the module that was in the socket, but " + objection);
        }
        if (attempt.id && !is_refused_without_verdict(attempt.outcome, cause_named(attempt.cause))) {
            stayed_.at(socket) = attempt.label;
        }
    }

    void check_books() {
        std::set<std::string> ids;
        for (const Piece& piece : pieces_) {
            const bool has_serial =
                !piece.id().empty() && !scrapped_.contains(&piece) && !is_in_doubt(chronicle_, piece);
            require(!has_serial || ids.insert(piece.id()).second, "no ID is on two modules");
        }
        const Summary report = make_report({.ledger = ledger()});
        std::map<std::string, Yield> reported = report.by_job;
        reported[""] = report.yield;
        const auto text_of = [](const std::map<std::string, Yield>& yields) {
            std::string text;
            for (const auto& [job, yield] : yields) {
                text += fmt::format("{} {}/{}/{}; ", job, yield.passed_first, yield.passed, yield.units);
            }
            return text;
        };
        const std::string counted = text_of(true_yields(chronicle_));
        require(text_of(reported) == counted,
                fmt::format("the report equals the model's count, {}not {}", counted, text_of(reported)));
    }

    std::mt19937 random_;
    Tally& tally_;
    std::string_view ids_;
    TempDir folder_;
    std::list<Piece> pieces_;
    std::set<const Piece*> scrapped_;
    Berths berths_;
    Chronicle chronicle_;
    std::optional<Chronicle> backup_;

    bool attended_ = false;
    bool was_killed_ = false;
    /// Of each module that has passed "program".
    std::map<const Piece*, std::string> finished_ids_;
    std::size_t turn_ = 0;
    /// For each socket: the label that was scanned for it and has not started, and the one that its module
    /// had.
    std::array<std::string, berth_count> meant_;
    std::array<std::optional<std::string>, berth_count> stayed_;

    std::vector<std::string> story_;
    std::string broken_;
    bool unseeable_ = false;
};

}  // namespace

TEST_CASE("whatever the operator does a pass names its module and the report is true",
          "[operator][threads]") {
    Tally tally;
    const unsigned first = setting("EPDFLASH_SWEEP_SEED", 1);
    for (unsigned seed = first; seed < first + setting("EPDFLASH_DAYS", 6); ++seed) {
        Day day(seed, tally);
        day.play();
        INFO("seed " << seed << "\n" << day.story());
        REQUIRE(day.broken() == "");
        ++tally["days"];
    }
    CHECK(tally["attempts: pass "] > 0);
    for (const auto& [what, count] : tally) {
        fmt::print("{:>8}  {}\n", count, what);
    }
}

}  // namespace epd::test
