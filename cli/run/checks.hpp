#pragma once

#include "cli/global_options.hpp"
#include "cli/reply.hpp"
#include "cli/run/command.hpp"
#include "core/station/run.hpp"

// What `run` settles before it touches an adapter or the ledger.

namespace epd::cli {

/// The job's own panel wins over EPDFLASH_PANEL, and a --panel that names another is a mistake.
[[nodiscard]] Panel panel_for(const JobFile& file, const GlobalOptions& globals, InputFiles& files,
                              Reply& reply);

/// Checks every step and --expect-job, and shows the job's name and checksum.
[[nodiscard]] Job job_for(const JobFile& file, const RunCommand& command, const GlobalOptions& globals,
                          const Setup& setup, InputFiles& files, Reply& reply);

[[nodiscard]] RunOptions run_options_for(const RunCommand& command, const Job& job, const Setup& setup,
                                         std::size_t sockets);

/// A unit that skipped a burn must not be on record as having passed the job, so it is all burns or none.
[[nodiscard]] bool is_dry_run(const RunCommand& command, const Job& job);

void check_step_outputs(const Job& job, bool many_units);

/// One socket's burn must not put VPP on another that is sensing or unpowered.
void require_vpp_for_each(const Setup& setup, std::size_t sockets);

/// Asks once for the whole run, unless every burn is confirmed already.
void confirm_job(Job& job, const Setup& setup, const Interruption& interruption);

}  // namespace epd::cli
