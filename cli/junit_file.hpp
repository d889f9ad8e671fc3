#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/spool.hpp"
#include "core/reports/junit.hpp"
#include "core/system/output_guard.hpp"

namespace epd::cli {

/// The file of `run --junit`.
class JunitFile {
public:
    /// Writes that the run has not ended, which is what CI finds should the process be killed.
    JunitFile(Path path, bool dry_run);

    void add(const Attempt& attempt) { cases_.add(run_.add(attempt)); }
    /// A file that cannot be written is an Error.
    void finish(const std::optional<Error>& early_end) const;

private:
    Path path_;
    JunitRun run_;
    Spool cases_;
};

/// For a command that ended with `error` before it wrote the file of --junit, even on a bad command line: the
/// last run's results must not stay there for CI to find. Only JUnit is overwritten, and only a .xml file is
/// made.
void report_refusal_as_junit(const std::vector<std::string>& words, const Error& error,
                             const OutputGuard& outputs);

}  // namespace epd::cli
