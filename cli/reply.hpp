#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "cli/option.hpp"
#include "cli/spool.hpp"
#include "core/base/error.hpp"
#include "core/base/findings.hpp"
#include "core/system/output_guard.hpp"
#include "core/text/files.hpp"
#include "transports/trace/trace.hpp"

namespace epd::cli {

using Json = nlohmann::ordered_json;

/// What a command has to say, for people and for scripts. A command fills in both; `--json` decides which of
/// them reaches standard output.
class Reply {
public:
    explicit Reply(bool json);
    Reply(const Reply&) = delete;
    Reply& operator=(const Reply&) = delete;
    ~Reply();

    std::string command;
    std::string chip;
    std::string panel;
    bool simulated = false;
    /// Of a run whose verdicts must not be taken for production's.
    bool dry_run = false;
    /// Whether the text ends with PASS or the like, as it does when modules were worked on.
    bool with_verdict = false;
    /// Whether the file of --junit has been written with this command's results.
    bool has_written_junit = false;

    /// The files that the command writes, and those that it must not.
    OutputGuard outputs;

    /// Whether the option's FILE is "-". Standard output is then left to it, and text goes to standard error.
    bool yield_output_to(const Option& option);

    [[nodiscard]] bool wants_json() const { return json_; }

    /// What follows a verdict that is not of a real, finished module: " (simulated)", " (dry run)" or both.
    [[nodiscard]] std::string caveats() const;

    /// A key of `result`, and its line of text if it has a label.
    void add(const Finding& finding);
    /// For results with more structure than a Finding.
    [[nodiscard]] Json& result();
    /// Adds to a list in `result` that may grow too long for memory. A reply has one such list.
    void add_to_long_list(const std::string& key, const Json& item);
    /// A line of text, printed at once. Nothing with `--json`.
    void say(std::string_view line) const;
    /// Rows of text in aligned columns, printed at once. Nothing with `--json`.
    void say_table(const std::vector<std::vector<std::string>>& rows) const;
    /// Printed to standard error at once, and listed under `warnings`.
    void warn(const std::string& warning);
    [[nodiscard]] bool has_warned(const std::string& warning) const;

    /// For reading the files of this command, which tells `warn` and `outputs` of them.
    [[nodiscard]] InputFiles input_files();

    /// A socket's file of --trace. It is made once, however often the command opens the socket.
    [[nodiscard]] trace::Trace& trace_of(const std::string& socket, const Path& path);

    /// Prints the rest, and returns the exit code, which is never 0 if standard output did not take it.
    [[nodiscard]] int finish(const std::optional<Error>& error);

private:
    bool json_;
    bool output_is_taken_ = false;
    std::unique_ptr<Json> result_;
    Spool long_list_;
    std::map<std::string, trace::Trace> traces_;
    std::vector<std::string> warnings_;
};

/// `outcome`, or a worse one if standard output could not be written, which it then says.
[[nodiscard]] Outcome with_output_failure(Outcome outcome);

/// On one line.
[[nodiscard]] std::string dump(const Json& json);
[[nodiscard]] Json to_json(const Findings& findings);
/// Null for no error.
[[nodiscard]] Json to_json(const std::optional<Error>& error);

}  // namespace epd::cli
