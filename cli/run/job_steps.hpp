#pragma once

#include "core/station/job.hpp"

namespace epd::cli {

/// Makes a job's `[[step]]` into its command's operation. Its keys are the command's long options, with `_`
/// for `-`.
[[nodiscard]] Step step_from_table(const TomlTable& table, const Setup& setup, InputFiles& files,
                                   const JobSupplies& supplies, bool resume);

}  // namespace epd::cli
