#include "core/records/ledger/serial_marks.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

#include <fmt/core.h>

#include "core/records/ledger/sqlite.hpp"
#include "core/system/output_file.hpp"
#include "core/text/escapes.hpp"

namespace epd {
namespace {

constexpr std::string_view marks_heading = "epdflash serials, format 1: highest, first, last, kind, sequence";

std::string counter_of(const SerialRange& range) {
    return fmt::format("{} {}", range.simulated ? "simulated" : "real", printable(range.sequence));
}

}  // namespace

SerialMarks::SerialMarks(Path ledger) : path_(std::move(ledger += "-serials")) {
    if (std::error_code failure; !std::filesystem::exists(path_, failure) && !failure) {
        return;
    }
    std::ifstream file(path_);
    std::string line;
    bool sound = std::getline(file, line) && line == marks_heading;
    while (sound && std::getline(file, line)) {
        std::istringstream words(line);
        Mark& mark = marks_.emplace_back();
        sound =
            words >> mark.highest >> mark.first >> mark.last >> std::ws && std::getline(words, mark.counter);
    }
    if (!sound || file.bad()) {
        throw ledger_error(path_, "this list of the serials used cannot be read",
                           "check its permissions; if it is damaged, make sure that the ledger is the "
                           "newest, and delete the list");
    }
}

std::optional<std::int64_t> SerialMarks::lost(Database& ledger, const SerialRange& range) const {
    std::optional<std::int64_t> highest;
    for (const Mark& mark : marks_) {
        if (mark.counter == counter_of(range) && mark.first <= range.last && mark.highest >= range.first &&
            !ledger.integer("SELECT 1 FROM user_ids WHERE simulated = $1 AND sequence = $2 AND serial = $3",
                            {range.simulated, range.sequence, mark.highest})) {
            highest = std::max(highest.value_or(range.first), std::min(mark.highest, range.last));
        }
    }
    return highest;
}

void SerialMarks::raise(const SerialRange& range, std::int64_t serial) {
    const Mark raised{serial, range.first, range.last, counter_of(range)};
    const auto same = std::ranges::find_if(marks_, [&](const Mark& mark) {
        return mark.counter == raised.counter && mark.first == raised.first && mark.last == raised.last;
    });
    Mark& kept = same != marks_.end() ? *same : marks_.emplace_back(raised);
    kept.highest = std::max(kept.highest, serial);

    std::string text = fmt::format("{}\n", marks_heading);
    for (const Mark& mark : marks_) {
        text += fmt::format("{} {} {} {}\n", mark.highest, mark.first, mark.last, mark.counter);
    }
    try {
        write_file(path_, text);
    } catch (const Error& error) {
        throw ledger_error(path_, error.what(),
                           "keep the ledger in a writable folder on a local disk with free space");
    }
}

}  // namespace epd
