#pragma once

#include "cli/command.hpp"
#include "cli/module_command.hpp"

namespace epd::cli {

/// Its options are read by the parts in this folder.
struct RunCommand : Command {
    RunCommand()
        : Command({.name = "run",
                   .summary = "Run a job on every socket at once, and record each unit",
                   .examples = {"--fixture ft232h run job.toml --dry-run",
                                "--fixture ft232h run job.toml --yes --junit units.xml",
                                "--fixture ft232h run job.toml --scan --yes --work-order WO-1042"}}) {}

    PathOption job_file{*this, {"job", "JOB", "a job file", OptionKind::argument, FileUse::input}};
    LabelOption unit{*this, "the label of the one unit"};
    IntegerOption units{
        *this,
        {"units", "N", "do N units, waiting for each module to be removed and the next inserted"},
        1,
        100'000'000};
    FlagOption scan{*this, "scan",
                    "read a label for each unit from standard input, taking the sockets in turn"};
    IntegerOption good{*this, {"good", "N", "go on until N units have passed"}, 1, 100'000'000};
    FlagOption handler{*this, "handler", "start each unit on the fixture's start pin"};
    PathOption events{*this,
                      {.name = "events",
                       .value = "FILE",
                       .help = "append each event as a line of JSON; FILE may be a FIFO, or -",
                       .file = FileUse::log_or_dash}};
    PathOption junit{*this,
                     {.name = "junit",
                      .value = "FILE",
                      .help = "also write the results as JUnit XML",
                      .file = FileUse::output}};
    TextOption expect_job{*this, {"expect-job", "CHECKSUM", "refuse a job with any other checksum"}};
    IntegerOption stop_after{
        *this,
        {"stop-after", "N",
         "stop after N failures in a row at one socket; 0 for never (default: the job's, or 3)"},
        0,
        1'000'000};
    FlagOption dry_run{*this, "dry-run", "read each module and print its plan; VPP never goes on"};
    FlagOption yes{*this, "yes", "burn without asking"};
    FlagOption resume{*this, "resume",
                      "the burns of the units now in the sockets were cut short: finish them"};
    IntegerOption lease{*this,
                        {"lease", "N", "serials to lease from the line database at a time (default: 100)"},
                        1,
                        1'000'000};

    void run(const GlobalOptions& globals, Reply& reply) const override;
};

}  // namespace epd::cli
