#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "cli/junit_file.hpp"
#include "cli/reply.hpp"
#include "core/attempt/attempt.hpp"

namespace epd::cli {

/// The label, the user ID and the cause of failure, as far as the unit has them.
[[nodiscard]] std::string summary_of(const Attempt& attempt);

/// Collects the units of a run, in memory that does not grow with them.
class RunResults {
public:
    /// `junit` may be null.
    RunResults(Reply& reply, JunitFile* junit);

    /// Prints the unit's line at once. JSON and JUnit list the units by `number`.
    void add(std::size_t number, const Attempt& attempt);

    /// "12 units, 11 passed, yield 91.7%".
    [[nodiscard]] std::string tally() const;

    /// Completes the reply, and returns what the run as a whole ends with.
    [[nodiscard]] std::optional<Error> finish(const std::optional<Error>& early_end);

private:
    void count(const Attempt& attempt);

    Reply& reply_;
    JunitFile* junit_;
    /// Finished ahead of a unit with a lower number.
    std::map<std::size_t, Attempt> ahead_;
    std::size_t listed_ = 0;
    std::size_t units_ = 0;
    std::size_t passed_ = 0;
    std::size_t without_verdict_ = 0;
    /// Those that may be tried again, and are then no new unit.
    std::set<std::string> failed_labels_;
    std::optional<Error> worst_;
    /// By socket, as its last unit left it.
    std::map<std::string, Error> vpp_left_on_;
};

}  // namespace epd::cli
