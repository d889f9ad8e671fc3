#pragma once

#include <filesystem>

#include "core/reports/summary.hpp"

namespace epd {

inline constexpr std::string_view standard_output = "/dev/stdout";

struct ReportRequest {
    /// Not read if there is a line database.
    std::filesystem::path ledger;
    std::optional<std::string> line_url;
    Filter filter;

    std::optional<std::filesystem::path> csv;
    std::optional<std::filesystem::path> json_lines;
    std::optional<std::filesystem::path> html;
    std::optional<std::filesystem::path> junit;
    /// If set, it is shown each record, oldest first.
    std::function<void(const Record&)> visit;
};

/// Writes the files that are asked for, all from one moment's records. Memory does not grow with their
/// number.
[[nodiscard]] Summary make_report(const ReportRequest& request);

}  // namespace epd
