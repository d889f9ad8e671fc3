#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/records/ledger/ledger.hpp"
#include "core/reports/report.hpp"

// Made-up units for the tests and the benchmark of the records.

namespace epd::test {

/// Padded to ten bytes.
[[nodiscard]] Bytes text_id(std::string_view text);

/// The IDs "L7000001" and so on.
[[nodiscard]] IdRequest lot7();

/// An attempt that has just begun.
[[nodiscard]] Attempt sample_attempt(std::string label = "", std::string station = "bench");

/// From blank options to those with `user_id`.
[[nodiscard]] BurnIntent id_burn(ByteView user_id);

/// A step that sensed `volts`, with the limits -2.5 and -1.
[[nodiscard]] StepResult sensed(double volts);

/// Records an attempt that burns nothing and takes two seconds.
void record(Ledger& ledger, Attempt attempt, Outcome outcome = Outcome::pass,
            const std::string& cause = "bad");

/// Records an attempt that burns `user_id`, or else the next of `lot7`, and passes. Returns the serial.
std::int64_t program(Ledger& ledger, Attempt attempt = sample_attempt(), const Bytes& user_id = {});

[[nodiscard]] std::vector<Record> records_of(ReportRequest request);

}  // namespace epd::test
