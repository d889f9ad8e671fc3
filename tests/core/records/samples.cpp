#include "tests/core/records/samples.hpp"

#include <fmt/core.h>

namespace epd::test {

using namespace std::chrono_literals;

Bytes text_id(std::string_view text) {
    Bytes id(text.begin(), text.end());
    id.resize(10);
    return id;
}

IdRequest lot7() {
    return {.sequence = "lot 7",
            .make = [](std::int64_t serial) { return text_id(fmt::format("L7{:06}", serial)); }};
}

Attempt sample_attempt(std::string label, std::string station) {
    return {.context = {.station = std::move(station),
                        .operator_name = "day shift",
                        .work_order = "WO-1",
                        .job_name = "lot 7",
                        .job_checksum = std::string(64, 'c'),
                        .tool_version = "0.1.0",
                        .panel = "gdey0213b74",
                        .chip = "ssd1680"},
            .socket = "A",
            .label = std::move(label),
            .started = std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now())};
}

BurnIntent id_burn(ByteView user_id) {
    BurnIntent intent{
        .field = Field::options, .before = Bytes(20), .wanted = Bytes(10), .unit_id = Bytes(10)};
    append(intent.wanted, user_id);
    return intent;
}

StepResult sensed(double volts) {
    return {.name = "vcom-sense",
            .findings = {{"vcom_volts", volts, "VCOM", fmt::format("{} V", volts), Limits{-2.5, -1}}},
            .duration = 1500ms};
}

void record(Ledger& ledger, Attempt attempt, Outcome outcome, const std::string& cause) {
    const auto entry = ledger.begin(attempt);
    if (outcome != Outcome::pass) {
        attempt.error = Error(outcome, NamedCause::stored(cause), "it went wrong", "try again");
    }
    attempt.finished = attempt.started + 2s;
    entry->finish(attempt);
}

std::int64_t program(Ledger& ledger, Attempt attempt, const Bytes& user_id) {
    const auto entry = ledger.begin(attempt);
    attempt.user_id = user_id;
    if (user_id.empty()) {
        const IssuedId issued = entry->issue_id(lot7());
        attempt.user_id = issued.user_id;
        attempt.serial = issued.serial;
    }
    const BurnIntent intent = id_burn(attempt.user_id);
    entry->intend(intent);
    entry->conclude(intent.field, BurnResult::verified, intent.wanted);
    attempt.finished = attempt.started + 2s;
    entry->finish(attempt);
    return attempt.serial.value_or(0);
}

std::vector<Record> records_of(ReportRequest request) {
    std::vector<Record> records;
    request.visit = [&](const Record& found) { records.push_back(found); };
    static_cast<void>(make_report(request));
    return records;
}

}  // namespace epd::test
