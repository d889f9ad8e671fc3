#include "tests/core/station/shifts/shift.hpp"

#include <limits>

#include "core/operations/chip_status.hpp"
#include "core/operations/program_user_id.hpp"
#include "core/operations/read_otp.hpp"
#include "core/records/ids.hpp"

namespace epd::test {
namespace {

const Setup& floor_setup() {
    static const Setup setup = [] {
        InputFiles files;
        Panel panel = load_panel(files, "ssd1680");
        return Setup(std::move(panel), load_fixture(files, "ft232h"));
    }();
    return setup;
}

Job job_named(const std::string& name, const std::string& id) {
    Job job{.name = name, .stop_after_failures = 0};
    if (name == "program") {
        job.steps = {{.name = "program-user-id",
                      .operation = program_user_id(floor_setup(), {.id_from_job = true}),
                      .confirmed = true}};
        job.ids = IdSource{.form = IdTemplate(id, false), .sequence = id};
    } else if (name == "validate") {
        job.steps = {
            {.name = "read-otp",
             .operation = read_otp(floor_setup(), {.expected_id = ExpectedId(std::string(serial_ids))})}};
    } else {
        job.steps = {{.name = "detect-vci", .operation = check_vci(floor_setup(), Millivolts{2300})}};
    }
    return job;
}

}  // namespace

/// Notes each ID burn, and writes nothing once the process is dead.
class Shift::WatchedEntry final : public LedgerEntry {
public:
    WatchedEntry(Shift& shift, const Attempt& attempt)
        : shift_(shift), entry_(shift.ledger_.begin(attempt)) {}

    void intend(const BurnIntent& intent) override {
        alive().intend(intent);
        shift_.chronicle_.back().burning = to_hex(std::span(intent.wanted).last(user_id_size));
    }
    void conclude(Field field, BurnResult result, ByteView after) override {
        alive().conclude(field, result, after);
        shift_.chronicle_.back().burned = result == BurnResult::verified;
        if (result == BurnResult::not_started) {
            shift_.chronicle_.back().burning.clear();
        }
    }
    std::vector<OpenBurn> open_burns(Field field, const UnitTraits& unit) override {
        return alive().open_burns(field, unit);
    }
    void settle(std::int64_t burn_id) override { alive().settle(burn_id); }
    std::optional<IdOrigin> find_issued(ByteView user_id) override { return alive().find_issued(user_id); }
    std::optional<Error> id_conflict(ByteView user_id, IdUse use) override {
        return alive().id_conflict(user_id, use);
    }
    bool has_verified(Field field, ByteView contents) override {
        return alive().has_verified(field, contents);
    }
    void require_label_free() override { alive().require_label_free(); }
    std::string reserve_id(ByteView user_id, IdUse use) override { return alive().reserve_id(user_id, use); }
    IssuedId issue_id(const IdRequest& request) override { return alive().issue_id(request); }
    void share_id() override { alive().share_id(); }
    void finish(const Attempt& attempt) override { alive().finish(attempt); }

private:
    LedgerEntry& alive() {
        if (shift_.killed_) {
            throw Error(Outcome::station_error, Cause::ledger, "the process is dead", "");
        }
        return *entry_;
    }

    Shift& shift_;
    std::unique_ptr<LedgerEntry> entry_;
};

Shift::Shift(const std::string& job, std::string_view ids, RunOptions options, bool attended,
             const std::filesystem::path& ledger, Berths& berths, Chronicle& chronicle, Judge judge)
    : job_(job_named(job, std::string(ids))),
      options_(std::move(options)),
      attended_(attended),
      ledger_(ledger),
      berths_(berths),
      chronicle_(chronicle),
      judge_(std::move(judge)) {
    std::vector<Socket> sockets;
    for (Berth& berth : berths_) {
        berth.allow_looks(0);
        sockets.push_back({.name = std::string(1, static_cast<char>('A' + sockets.size()))});
    }
    thread_ = std::jthread([this, sockets] {
        static_cast<void>(run_job(
            {floor_setup(),
             sockets,
             [&](const Socket& socket) {
                 return berths_.at(static_cast<std::size_t>(socket.name[0] - 'A')).open(floor_setup().bus());
             },
             {.job_name = job_.name, .chip = "ssd1680"},
             ledger_,
             [&](const Attempt& attempt) { return std::make_unique<WatchedEntry>(*this, attempt); },
             interruption_,
             *this},
            job_, options_));
    });
    await_stillness();
}

Shift::~Shift() {
    {
        const std::scoped_lock lock(mutex_);
        interruption_.request();
        scanned_.notify_all();
    }
    for (Berth& berth : berths_) {
        berth.allow_looks(std::numeric_limits<int>::max());
    }
    thread_.join();
}

bool Shift::scan(const std::string& text) {
    beeped_ = false;
    {
        const std::scoped_lock lock(mutex_);
        scans_.push_back(text);
        scanned_.notify_all();
    }
    await_stillness();
    return !beeped_;
}

void Shift::let_it_look(int looks) {
    for (Berth& berth : berths_) {
        berth.allow_looks(looks);
        await_stillness();
        berth.allow_looks(0);
    }
}

void Shift::kill() {
    killed_ = true;
    interruption_.request();
}

void Shift::next_at_scanner(std::optional<std::size_t> socket) {
    const PublishOnExit scope;
    next_ = socket;
}

void Shift::hear(const Event& event) {
    const PublishOnExit scope;
    if (const auto* start = std::get_if<event::UnitStarted>(&event)) {
        started(start->socket, start->attempt.label);
    } else if (const auto* end = std::get_if<event::UnitFinished>(&event)) {
        finished(end->socket, end->attempt);
    } else if (std::holds_alternative<event::SocketClosed>(event)) {
        closed();
    }
}

void Shift::started(std::size_t socket, const std::string& label) {
    one_unit_.lock();
    berths_.at(socket).set_working(true);
    chronicle_.push_back({.job = job_.name, .label = label, .piece = berths_.at(socket).piece()});
    judge_.started(socket);
}

void Shift::finished(std::size_t socket, const Attempt& attempt) {
    Happening& seen = chronicle_.back();
    if (killed_) {
        seen.outcome = seen.burning.empty() ? Outcome::aborted : Outcome::unverified;
    } else {
        seen.outcome = attempt.outcome();
        seen.cause = attempt.error ? attempt.error->cause_name() : "";
    }
    seen.shown_id = stored_id(attempt.user_id);
    if (attempt.otp_after.contains("user_id")) {
        seen.id = stored_id(from_hex(attempt.otp_after.at("user_id")));
    }
    berths_.at(socket).set_working(false);
    judge_.finished(socket);
    one_unit_.unlock();
}

void Shift::closed() {
    const std::scoped_lock lock(mutex_);
    ++closed_;
    scanned_.notify_all();
}

bool Shift::scan_arrives(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    // A person is slow, so every scan follows a silence.
    if (patience.count() == 0 || ++silence_ <= 20) {
        return false;
    }
    scanned_.wait(lock, [&] { return !scans_.empty() || interruption_.requested() || closed_ > 0; });
    return true;
}

std::optional<std::string> Shift::read_scan(std::string_view /*ends*/,
                                            const std::function<bool()>& cancelled) {
    const std::scoped_lock lock(mutex_);
    silence_ = 0;
    if (scans_.empty() || cancelled()) {
        return std::nullopt;
    }
    std::string text = std::move(scans_.front());
    scans_.pop_front();
    return text;
}

}  // namespace epd::test
