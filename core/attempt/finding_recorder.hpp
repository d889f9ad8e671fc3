#pragma once

#include <string>

#include "core/attempt/attempt.hpp"
#include "core/sequences/link.hpp"

namespace epd {

/// Writes what is found into an Attempt as the work goes on, so that a failed unit still shows it.
class FindingRecorder {
public:
    FindingRecorder(Attempt& attempt, Link& link) : attempt_(attempt), link_(link) {}

    [[nodiscard]] const Attempt& attempt() const { return attempt_; }

    /// Findings and warnings go to `step` from now on.
    void turn_to(StepResult& step) { step_ = &step; }
    /// Replaces an earlier finding with the same key.
    void note(Finding finding);
    /// The console is told too, once a step, and not while a supply is on.
    void warn(const std::string& warning);

    /// An entry of OtpSummary. The first value seen is the one before, and the last is the one after.
    /// The second chip of a pair has "second_" before its names.
    void saw_otp(const std::string& name, const std::string& value);
    void saw_user_id(const Bytes& id);

private:
    Attempt& attempt_;
    Link& link_;
    StepResult* step_ = nullptr;
};

}  // namespace epd
