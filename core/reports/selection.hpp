#pragma once

#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "core/records/database.hpp"
#include "core/records/record.hpp"

namespace epd {

/// An attempt must match everything that is given.
struct Filter {
    /// Simulated attempts in place of real ones.
    bool simulated = false;
    /// The ID's text, or its hex digits.
    std::optional<std::string> user_id;
    std::optional<std::string> label;
    std::optional<std::string> job;
    std::optional<std::string> work_order;
    std::optional<std::string> station;
    std::optional<std::string> socket;
    std::optional<std::string> operator_name;
    std::optional<Outcome> outcome;
    /// On the attempt's start: from `since`, and before `until`.
    std::optional<UtcTime> since;
    std::optional<UtcTime> until;

    /// "job: lot 7", one for each that is given.
    [[nodiscard]] std::vector<std::string> describe() const;
};

/// What the figures need of an attempt.
struct AttemptSummary {
    std::string unit;
    Outcome outcome = Outcome::pass;
    std::string cause;
    std::string station;
    std::string socket;
    std::string job;
    std::string panel;
    UtcTime started;
    std::chrono::milliseconds duration{};
    std::optional<double> vcom_volts;
    std::optional<double> vcom_low;
    std::optional<double> vcom_high;
};

/// A quantity as it is charted. Values of different panels, or held to different limits, do not belong
/// together.
struct Quantity {
    std::string name;
    std::string panel;
    std::optional<double> low;
    std::optional<double> high;

    bool operator<(const Quantity& other) const {
        return std::tie(name, panel, low, high) < std::tie(other.name, other.panel, other.low, other.high);
    }
};

struct DuplicateId {
    Bytes user_id;
    std::int64_t units = 0;
    std::vector<std::string> stations;
};

/// The attempts that match a filter, in a ledger or a line database. Use it within one transaction, so that
/// every pass sees the same ones.
class Selection {
public:
    /// For a ledger, `abandoned` tells the attempts that are dead from those still running.
    Selection(Database& database, const Filter& filter, const std::optional<std::string>& abandoned);

    [[nodiscard]] bool includes(std::int64_t row) const;
    /// Voided attempts too, as in `each_record`.
    [[nodiscard]] std::int64_t count() const;
    /// Oldest first.
    void each_record(const std::function<void(const Record&)>& visit) const;
    /// Those that are not voided, unit by unit, and oldest first within each. The database sorts on disk, so
    /// memory stays flat.
    void each_summary(const std::function<void(const AttemptSummary&)>& visit) const;
    /// VCOM, and every value that was held to limits, of those that are not voided, in time order.
    void each_measurement(const std::function<void(const Quantity&, UtcTime, double)>& visit) const;
    /// The selection's IDs that were burned on several units, whether or not those are selected too.
    void each_duplicate(const std::function<void(const DuplicateId&)>& visit) const;

private:
    void require(std::string_view before, Parameter value, std::string_view after = "");
    /// For ORDER BY, where the SQL `unit` is the same for the attempts of one unit.
    [[nodiscard]] std::string oldest_first(std::string_view unit) const;

    Database& database_;
    std::string where_;
    Parameters parameters_;
    bool is_ledger_;
    /// By an ID or a label, which must not take longer as the records grow.
    bool is_look_up_;
};

}  // namespace epd
