#include "core/records/postgres/line_timeout.hpp"

#include <cstdlib>

namespace epd {
namespace {

constexpr std::chrono::milliseconds patience_at_first{1000};
constexpr std::chrono::milliseconds patience_after_silence{50};
constexpr std::chrono::milliseconds patience_once_answered{2000};
constexpr std::int64_t seconds_of_silence_remembered = 300;

std::int64_t seconds_now() {
    return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now())
        .time_since_epoch()
        .count();
}

bool was_silent_lately(LedgerFile& file) {
    const auto when =
        file.read([](Database& ledger) { return ledger.integer("SELECT line_silent FROM ledger"); });
    return std::abs(seconds_now() - when.value_or(0)) < seconds_of_silence_remembered;
}

}  // namespace

LineTimeout::LineTimeout(std::shared_ptr<LedgerFile> file, std::shared_ptr<const PostgresWatch> watch)
    : file_(std::move(file)), watch_(std::move(watch)), expects_silence_(was_silent_lately(*file_)) {}

bool LineTimeout::silent_for(std::chrono::milliseconds time) const {
    return watch_->waiting_since.load() < std::chrono::steady_clock::now() - time;
}

bool LineTimeout::has_run_out(bool again) const {
    return silent_for(again                  ? patience_after_silence
                      : watch_->has_answered ? patience_once_answered
                      : expects_silence_     ? patience_after_silence
                                             : patience_at_first);
}

void LineTimeout::note_silence() {
    // A short wait does not renew the mark, so that a slow server gets a fair hearing when it lapses.
    if (silent_for(patience_at_first)) {
        remember(true);
    }
}

void LineTimeout::note_answer() {
    if (expects_silence_) {
        remember(false);
    }
}

void LineTimeout::remember(bool silent) {
    file_->write([&](Database& ledger) {
        ledger.run("UPDATE ledger SET line_silent = $1", {silent ? seconds_now() : 0});
    });
    expects_silence_ = silent;
}

}  // namespace epd
