#include "core/records/postgres/line_sync.hpp"

#include <algorithm>
#include <condition_variable>
#include <iterator>
#include <set>
#include <thread>
#include <utility>

#include <fmt/core.h>

#include "core/records/ledger/line_hooks.hpp"
#include "core/records/postgres/line_exchanges.hpp"
#include "core/records/postgres/line_reservations.hpp"
#include "core/records/postgres/line_timeout.hpp"
#include "core/text/escapes.hpp"

namespace epd {
namespace {

// Units that end together share an upload, and an idle or cut-off station still calls in.
constexpr std::chrono::milliseconds shortest_pause{100};
constexpr std::chrono::seconds longest_pause{2};

constexpr std::chrono::milliseconds silence_poll{10};

/// What one round with the database came to.
struct Round {
    std::optional<Error> problem;
    /// It is still under way, and whoever waited for it has given up.
    bool abandoned = false;
    /// Whether it got as far as leasing all that it could.
    bool leased = false;
    std::set<SerialRange> used_up;
    std::int64_t uploaded = 0;
    std::int64_t clashes = 0;
};

/// A reservation that a unit waits for.
struct AwaitedReservation {
    LineReservation reservation;
    /// Set under the worker's lock.
    std::optional<LineAnswer> answer;
};

/// What the thread is asked for in one round.
struct RoundRequests {
    std::set<SerialRange> ranges;
    /// Those that a unit waits for.
    std::set<SerialRange> needed;
    std::vector<std::shared_ptr<AwaitedReservation>> requests;
};

}  // namespace

/// Only its thread talks to the database. The others ask for a round and, if they must, wait for it.
class LineSync::Worker final : public LineService {
public:
    Worker(std::shared_ptr<LedgerFile> file, const LineOptions& options)
        : file_(std::move(file)),
          address_(options.url),
          timeout_(options.impatient ? std::make_unique<LineTimeout>(file_, watch_) : nullptr),
          options_(options),
          thread_([this] { work(); }) {}
    ~Worker() override { stop(); }

    void nudge() override {
        change([&] { nudged_ = true; });
    }

    void stock(const SerialRange& range) override {
        change([&] {
            requests_.ranges.insert(range);
            nudged_ = true;
        });
    }

    void restock(const SerialRange& range) override {
        change([&] {
            requests_.ranges.insert(range);
            requests_.needed.insert(range);
        });
        const Round round = await_round();
        if (serials_left(range) > 0) {
            return;
        }
        if (round.used_up.contains(range)) {
            throw serials_used_up(range);
        }
        if (!round.leased) {
            throw Error(Outcome::station_error, Cause::no_lease,
                        fmt::format("this station has no serial of \"{}\" left and cannot lease more: {}",
                                    printable(range.sequence), round.problem->what()),
                        round.problem->hint());
        }
    }

    LineAnswer reserve(const LineReservation& reservation) override {
        const auto request = std::make_shared<AwaitedReservation>(AwaitedReservation{reservation});
        std::unique_lock lock(mutex_);
        requests_.requests.push_back(request);
        ++asked_;
        changed_.notify_all();
        while (!changed_.wait_for(lock, silence_poll, [&] { return request->answer || stopping_; })) {
            if (timeout_ && timeout_->has_run_out(was_silent_)) {
                was_silent_ = true;
                std::erase(requests_.requests, request);
                break;
            }
        }
        return request->answer.value_or(LineAnswer{});
    }

    /// Returns what went wrong. During an outage the unit goes ahead while the server is tried.
    std::optional<Error> make_first_contact() {
        if (timeout_ && timeout_->expects_silence()) {
            change([&] { ++asked_; });
            return std::nullopt;
        }
        return await_round_if_heard().problem;
    }

    /// As `await_round`, unless the options let it give up on a server that is silent.
    Round await_round_if_heard() {
        if (!timeout_) {
            return await_round();
        }
        Round round = await_round([&] { return timeout_->has_run_out(); });
        if (round.abandoned) {
            timeout_->note_silence();
        } else if (!round.problem) {
            timeout_->note_answer();
        }
        return round;
    }

    /// The result of a round that began after the call.
    Round await_round(const std::function<bool()>& is_silent = {}) {
        std::unique_lock lock(mutex_);
        const std::int64_t ticket = ++asked_;
        changed_.notify_all();
        while (!changed_.wait_for(lock, silence_poll, [&] { return served_ >= ticket || stopping_; })) {
            if (is_silent && is_silent()) {
                last_ = {
                    .problem = Error(Outcome::station_error, Cause::line_db,
                                     "line database: it does not answer", "check the server and the network"),
                    .abandoned = true};
                return last_;
            }
        }
        if (served_ < ticket) {
            return {.problem = Error(Outcome::station_error, Cause::line_db, "the link has been closed",
                                     "run again")};
        }
        return last_;
    }

    [[nodiscard]] std::int64_t serials_left(const SerialRange& range) const {
        return file_->read([&](Database& ledger) { return leased_serials_left(ledger, range); });
    }

    [[nodiscard]] LineStatus status() {
        LineStatus status{.pending = records_to_upload(*file_)};
        const std::scoped_lock lock(mutex_);
        status.uploaded = uploaded_;
        status.problem = last_.problem;
        if (clashes_ > 0) {
            status.warnings.push_back(fmt::format(
                "serials that this ledger used before it joined had been leased to other stations ({} "
                "of them); `epdflash report --line-db` shows any ID that was burned twice",
                clashes_));
        }
        return status;
    }

    void stop() {
        change([&] {
            stopping_ = true;
            watch_->cancelled = last_.abandoned || (timeout_ && timeout_->expects_silence());
        });
        if (thread_.joinable()) {
            thread_.join();
        }
    }

private:
    void change(const std::function<void()>& action) {
        const std::scoped_lock lock(mutex_);
        action();
        changed_.notify_all();
    }

    void work() {
        std::unique_lock lock(mutex_);
        const auto urgent = [&] { return stopping_ || asked_ > served_; };
        changed_.wait(lock, urgent);
        while (!stopping_) {
            const std::int64_t ticket = asked_;
            const RoundRequests requests = std::exchange(requests_, {.ranges = requests_.ranges});
            nudged_ = false;
            lock.unlock();
            Round round = try_round(requests);
            lock.lock();
            for (const auto& request : requests.requests) {
                request->answer = request->answer.value_or(LineAnswer{});
            }
            uploaded_ += round.uploaded;
            clashes_ += round.clashes;
            last_ = std::move(round);
            served_ = ticket;
            changed_.notify_all();

            changed_.wait_for(lock, shortest_pause, urgent);
            changed_.wait_for(lock, longest_pause, [&] {
                return urgent() || (!last_.problem && (nudged_ || last_.uploaded > 0));
            });
        }
    }

    Round try_round(const RoundRequests& requests) {
        Round round;
        // A connection from before a restart of the server fails once, which says nothing about a new one.
        for (int tries = session_ ? 2 : 1; tries > 0 && !watch_->cancelled; --tries) {
            try {
                exchange(requests, round);
                round.problem.reset();
                break;
            } catch (const Error& error) {
                round.problem = error;
            } catch (const std::exception& error) {
                round.problem =
                    Error(Outcome::station_error, Cause::line_db, error.what(), "run `epdflash sync`");
            }
            session_.reset();
        }
        return round;
    }

    void exchange(const RoundRequests& requests, Round& round) {
        if (!session_) {
            session_.emplace(*file_, address_, options_, watch_);
            options_.rejoin = false;
        }
        std::vector<LineReservation> asked;
        std::ranges::transform(requests.requests, std::back_inserter(asked),
                               &AwaitedReservation::reservation);
        const ReservationRound reservations = take_reservations(*session_, asked);
        // Before any lease, so that none is taken before the line knows every serial used here.
        round.clashes += share_user_ids(*session_);
        change([&] {
            was_silent_ = false;
            for (std::size_t i = 0; i < asked.size(); ++i) {
                requests.requests[i]->answer = reservations.answers[i];
            }
        });
        give_up_reservations(*session_, reservations.ended);
        const std::int64_t size = std::max<std::int64_t>(options_.block_size, 1);
        for (const SerialRange& range : requests.ranges) {
            const LeaseRequest request{size, serials_left(range), requests.needed.contains(range)};
            if (request.in_stock <= (size - 1) / 2 && !lease_block(*session_, range, request)) {
                round.used_up.insert(range);
            }
        }
        round.leased = true;
        round.uploaded = upload_records(*session_);
    }

    const std::shared_ptr<LedgerFile> file_;
    const LineAddress address_;
    const std::shared_ptr<PostgresWatch> watch_ = std::make_shared<PostgresWatch>();
    /// Null where every round is waited for.
    const std::unique_ptr<LineTimeout> timeout_;

    // The thread's own.
    LineOptions options_;
    std::optional<LineSession> session_;

    std::mutex mutex_;
    std::condition_variable changed_;
    RoundRequests requests_;
    std::int64_t asked_ = 0;
    std::int64_t served_ = 0;
    bool nudged_ = false;
    /// A reservation went unanswered, and no exchange has got through since.
    bool was_silent_ = false;
    bool stopping_ = false;
    Round last_;
    std::int64_t uploaded_ = 0;
    std::int64_t clashes_ = 0;

    std::thread thread_;
};

LineSync::LineSync(Ledger& ledger, const LineOptions& options)
    : worker_(std::make_shared<Worker>(ledger.file_, options)) {
    const std::optional<Error> problem = worker_->make_first_contact();
    if (problem && problem->cause() != Cause::line_db) {
        throw Error(*problem);
    }
    ledger.line_->attach(worker_);
}

LineSync::~LineSync() {
    worker_->stop();
}

void LineSync::prepare(const IdRequest& request, bool simulated) {
    const SerialRange range(request, simulated);
    worker_->stock(range);
    if (worker_->serials_left(range) == 0) {
        worker_->restock(range);
    }
}

LineStatus LineSync::status() const {
    return worker_->status();
}

LineStatus LineSync::flush() {
    while (worker_->await_round_if_heard().uploaded > 0) {
    }
    return status();
}

}  // namespace epd
