#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <ostream>
#include <string>
#include <vector>

#include "core/attempt/attempt.hpp"

// JUnit XML: one suite, with a test case for each attempt. A bad unit (fail, refused) is a failure, and any
// other outcome but a pass is an error.

namespace epd {

/// What the suite's opening tag says about the cases that follow.
struct JunitTotals {
    std::int64_t tests = 0;
    std::int64_t failures = 0;
    std::int64_t errors = 0;
    std::int64_t skipped = 0;
    std::chrono::milliseconds time{};

    void add(Outcome outcome, std::chrono::milliseconds duration);
};

/// Writes case by case, so that any number fit in memory.
class JunitWriter {
public:
    JunitWriter(std::ostream& out, std::string_view suite, const JunitTotals& totals);

    /// `mark` follows its name, and tells it from other attempts at the same unit.
    void add(const Attempt& attempt, std::string_view mark);
    /// A case for a run that did not do all that it was asked to.
    void add_early_end(const Error& error);
    void finish();

private:
    std::ostream& out_;
    std::int64_t written_ = 0;
};

/// The document of a run, whose totals are known only at its end. Its memory does not grow with the units,
/// since the caller keeps their cases.
class JunitRun {
public:
    explicit JunitRun(bool dry_run) : dry_run_(dry_run) {}

    /// Counts the attempt, and returns its case.
    [[nodiscard]] std::string add(const Attempt& attempt);
    /// The suite is named after the first attempt's job. `write_cases` writes all that `add` returned.
    void write(std::ostream& out, const std::optional<Error>& early_end,
               const std::function<void()>& write_cases) const;

private:
    /// How often the name has been used, with this time.
    [[nodiscard]] int count_use(const std::string& name);

    bool dry_run_;
    std::string suite_ = "epdflash";
    JunitTotals totals_;
    bool has_aborted_unit_ = false;
    /// A Bloom filter of the names so far. At worst it takes a new name for a repeated one.
    std::vector<bool> seen_;
    std::map<std::string, int> repeats_;
};

/// The document of a run that ended before its first unit.
[[nodiscard]] std::string junit_xml(const Error& early_end);

}  // namespace epd
