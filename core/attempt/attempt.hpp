#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/base/clock.hpp"
#include "core/base/error.hpp"
#include "core/base/findings.hpp"

namespace epd {

struct StepResult {
    /// The command: "program-vcom-otp".
    std::string name;
    Findings findings;
    std::vector<std::string> warnings;
    /// Nothing when the step passed.
    std::optional<Error> error;
    std::chrono::milliseconds duration{};

    [[nodiscard]] Outcome outcome() const { return error ? error->outcome() : Outcome::pass; }
};

/// How many sockets the operator's --resume could be about.
enum class ResumeScope {
    one_socket,
    gang,           ///< of which at most one had a burn in doubt when the run began
    gang_in_doubt,  ///< of which several had
};

/// What is the same for every unit of a run.
struct RunContext {
    std::string station;
    std::string operator_name;
    std::string work_order;
    /// A single command is a job of that command's name, with no checksum.
    std::string job_name;
    std::string job_checksum;
    std::string tool_version;
    std::string panel;
    std::string chip;
    bool simulated = false;
    /// The operator has said that a burn was cut short.
    bool resumes = false;
    ResumeScope resume_scope = ResumeScope::one_socket;
};

/// What was read of the OTP, as text by name: "user_id", "options", "vcom_code", "waveform_sha256",
/// "init_code".
using OtpSummary = std::map<std::string, std::string>;

/// One unit's pass through one socket.
struct Attempt {
    RunContext context;
    std::string socket;
    std::string label;
    /// As it was last read from the module; empty if unknown or blank.
    Bytes user_id;
    /// Set if that is only what an earlier burn left of this ID, so that the record counts against the right
    /// unit.
    Bytes unfinished_id;
    std::optional<std::int64_t> serial;
    UtcTime started;
    UtcTime finished;
    /// Up to and including the first that did not pass.
    std::vector<StepResult> steps;
    /// Why the unit did not pass: its last step's error, or one from outside any step.
    std::optional<Error> error;
    /// Set if the socket's VPP may be on at the end, whatever the outcome. `error` then says so too.
    std::optional<Error> vpp_left_on;
    /// It could burn, and found nothing left to burn.
    bool already_programmed = false;
    /// What went wrong with the job's `after_unit` program, which is not the unit's fault; usually empty.
    std::string after_unit_problem;
    OtpSummary otp_before;
    OtpSummary otp_after;

    [[nodiscard]] Outcome outcome() const { return error ? error->outcome() : Outcome::pass; }
};

}  // namespace epd
