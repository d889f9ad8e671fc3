#pragma once

#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

#include "core/records/record.hpp"

namespace epd {

/// The steps and the OTP summaries, as both databases store them.
[[nodiscard]] std::string details_to_json(const Attempt& attempt);

/// Fills in the steps, the OTP summaries and the burns. A station error if they are not as they were stored.
void read_details(Record& record, std::string_view details, std::string_view burns);

/// The whole record, as a value and on one line.
[[nodiscard]] nlohmann::ordered_json json_of(const Record& record);
[[nodiscard]] std::string to_json(const Record& record);

/// Empty for text that holds none.
[[nodiscard]] OtpSummary otp_summary_from(std::string_view text);

/// The numbers in `details` that have limits, each as a double with no label or text, other than those named
/// `except`. Nothing else is parsed, because a report may read a million attempts.
[[nodiscard]] Findings limited_findings_in(std::string_view details, std::string_view except = {});

}  // namespace epd
