#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/station/external/job_program.hpp"
#include "core/station/id_source.hpp"
#include "core/station/labels.hpp"
#include "core/station/unit_run.hpp"
#include "core/text/toml.hpp"

namespace epd {

/// A job file, read as far as that can be done without knowing the commands. docs/jobs.md describes it.
struct JobFile {
    TomlTable top;
    std::string name;
    std::optional<std::string> panel;
    std::vector<TomlTable> steps;
};

[[nodiscard]] JobFile read_job_file(InputFiles& files, const Path& path);

/// The keys that a program-user-id step has beside its command's options.
inline constexpr std::array<std::string_view, 4> id_list_keys{"text_list", "hex_list", "column",
                                                              "id_pattern"};

struct Job {
    std::string name;
    /// SHA-256 over the job and every file that it uses.
    std::string checksum;
    std::vector<Step> steps;
    /// Nothing if the job burns no ID.
    std::optional<IdSource> ids;
    LabelRule labels;
    bool requires_label = false;
    bool requires_line_db = false;
    bool requires_blank = false;
    /// How often a unit may fail the job.
    std::optional<std::int64_t> max_attempts;
    /// Failures in a row at one socket that stop the run; 0 for never.
    int stop_after_failures = 3;
    std::optional<JobProgram> after_unit;

    [[nodiscard]] bool burns() const;
    [[nodiscard]] std::vector<std::string> programs() const;
    [[nodiscard]] std::vector<Question> questions() const;
    /// For a dry run, which runs no program and asks nobody.
    void skip_external_steps();
    /// Whether one of its steps could finish a burn of `field` that is in doubt.
    [[nodiscard]] bool can_settle(Field field) const;
};

/// What the rest of the job gives to one step.
struct JobSupplies {
    bool user_id = false;
    /// The job's program-ws-otp and program-user-id steps, either of which may state the bank's display
    /// modes. Null where it has none.
    const TomlTable* bank_step = nullptr;
    const TomlTable* id_step = nullptr;
    /// The bank is burned after this step, which must then sense with its file.
    bool bank_comes_later = false;
};

/// Makes a Step of a `[[step]]` table.
using StepMaker = std::function<Step(const TomlTable& table, const JobSupplies& supplies)>;

/// Checks every step, and so every file. `files` must hold only what the job uses.
[[nodiscard]] Job make_job(InputFiles& files, const JobFile& file, const StepMaker& make_step);

}  // namespace epd
