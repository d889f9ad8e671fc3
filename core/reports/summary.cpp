#include "core/reports/summary.hpp"

#include <algorithm>
#include <cmath>

namespace epd {
namespace {

double rounded_seconds(std::chrono::milliseconds duration) {
    std::int64_t step = 1;
    while (duration.count() / step >= 1000) {
        step *= 10;
    }
    const std::int64_t steps = (duration.count() + step / 2) / step;
    return static_cast<double>(steps * step) / 1000;
}

/// How a unit fared, in one job or in all.
struct Standing {
    bool passed_first = true;
    bool passed = true;
    std::int64_t verdicts = 0;
    bool has_failed = false;

    void count_in(Yield& yield) const {
        ++yield.units;
        yield.passed += passed ? 1 : 0;
        yield.passed_first += passed_first ? 1 : 0;
    }
};

/// The attempts of one unit, oldest first.
class UnitTally {
public:
    [[nodiscard]] bool continues_with(const AttemptSummary& attempt) const { return attempt.unit == key_; }

    void add(const AttemptSummary& attempt) {
        key_ = attempt.unit;
        if (is_verdict(attempt.outcome, cause_named(attempt.cause))) {
            if (jobs_.empty()) {
                station_ = attempt.station;
                hour_ = std::chrono::floor<std::chrono::hours>(attempt.started);
            }
            const bool passed = attempt.outcome == Outcome::pass;
            Standing& standing = jobs_.try_emplace(attempt.job, Standing{passed}).first->second;
            standing = {standing.passed_first, passed, standing.verdicts + 1, standing.has_failed || !passed};
        }
        if (attempt.vcom_volts) {
            vcom_volts_ = attempt.vcom_volts;
            vcom_group_ = {"VCOM", attempt.panel, attempt.vcom_low, attempt.vcom_high};
        }
    }

    void count_in(Summary& summary) const {
        Standing overall;
        for (const auto& [job, standing] : jobs_) {
            standing.count_in(summary.by_job[job]);
            if (standing.verdicts > 1) {
                Retests& retests = summary.retests[job];
                ++retests.units;
                retests.recovered += standing.passed && standing.has_failed ? 1 : 0;
                retests.most_verdicts = std::max(retests.most_verdicts, standing.verdicts);
            }
            overall = {overall.passed_first && standing.passed_first, overall.passed && standing.passed};
        }
        if (!jobs_.empty()) {
            overall.count_in(summary.yield);
            overall.count_in(summary.by_station[station_]);
            overall.count_in(summary.by_hour[hour_]);
        }
        if (vcom_volts_) {
            summary.vcom_volts[vcom_group_].add(*vcom_volts_);
        }
    }

private:
    std::string key_;
    /// Those that gave it a verdict.
    std::map<std::string, Standing> jobs_;
    std::string station_;
    UtcTime hour_;
    std::optional<double> vcom_volts_;
    Quantity vcom_group_;
};

void count_attempt(Summary& summary, const AttemptSummary& attempt) {
    summary.attempts.add(attempt.outcome, attempt.duration);
    summary.earliest = std::min(summary.earliest.value_or(attempt.started), attempt.started);
    summary.latest = std::max(summary.latest.value_or(attempt.started), attempt.started);
    SocketTally& socket = summary.by_socket[{attempt.station, attempt.socket}];
    ++socket.attempts;
    if (attempt.outcome == Outcome::pass) {
        summary.cycle_seconds[attempt.job].add(rounded_seconds(attempt.duration));
    } else {
        ++summary.by_cause[{attempt.outcome, attempt.cause}];
        ++(is_verdict(attempt.outcome, cause_named(attempt.cause)) ? socket.failures : socket.undecided);
    }
}

}  // namespace

std::optional<double> Yield::first_pass() const {
    return units == 0 ? std::nullopt
                      : std::optional(static_cast<double>(passed_first) / static_cast<double>(units));
}

std::vector<std::tuple<Outcome, std::string, std::int64_t>> Summary::ranked_causes() const {
    std::vector<std::tuple<Outcome, std::string, std::int64_t>> ranked;
    ranked.reserve(by_cause.size());
    for (const auto& [cause, count] : by_cause) {
        ranked.emplace_back(cause.first, cause.second, count);
    }
    std::ranges::stable_sort(ranked, std::greater(), [](const auto& cause) { return std::get<2>(cause); });
    return ranked;
}

bool stands_out(std::int64_t failures, std::int64_t count, std::int64_t total_failures,
                std::int64_t total_count) {
    if (failures < 3 || total_count <= count) {
        return false;
    }
    const auto own = static_cast<double>(count);
    const auto others = static_cast<double>(total_count - count);
    const double pooled = static_cast<double>(total_failures) / (own + others);
    const double excess =
        static_cast<double>(failures) / own - static_cast<double>(total_failures - failures) / others;
    return excess > 3 * std::sqrt(pooled * (1 - pooled) * (1 / own + 1 / others));
}

void add_trends(Summary& summary, const Selection& selection) {
    selection.each_measurement([&](const Quantity& quantity, UtcTime time, double value) {
        if (summary.trends.size() < most_trends || summary.trends.contains(quantity)) {
            summary.trends[quantity].add(time, value);
        } else {
            summary.has_more_trends = true;
        }
    });
}

Summary summarise(const Selection& selection) {
    Summary summary;
    UnitTally unit;
    selection.each_summary([&](const AttemptSummary& attempt) {
        if (!unit.continues_with(attempt)) {
            unit.count_in(summary);
            unit = {};
        }
        unit.add(attempt);
        count_attempt(summary, attempt);
    });
    unit.count_in(summary);
    summary.voided = selection.count() - summary.attempts.tests;

    selection.each_duplicate([&](const DuplicateId& duplicate) {
        ++summary.duplicate_count;
        if (summary.duplicates.size() < most_duplicates_listed) {
            summary.duplicates.push_back(duplicate);
        }
    });
    return summary;
}

}  // namespace epd
