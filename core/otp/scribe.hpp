#pragma once

#include <string>

#include "core/otp/attempt.hpp"
#include "core/sequences/attendant.hpp"

namespace epd {

/// Writes what is found into an Attempt as the work goes on, so that a failed unit still shows it.
class Scribe {
public:
    Scribe(Attempt& attempt, Attendant& attendant) : attempt_(attempt), attendant_(attendant) {}

    [[nodiscard]] const Attempt& attempt() const { return attempt_; }

    /// Findings and warnings go to `step` from now on.
    void turn_to(StepResult& step) { step_ = &step; }
    /// Replaces an earlier finding with the same key.
    void note(Finding finding);
    /// The attendant is told too, once a step.
    void warn(const std::string& warning);

    /// An entry of OtpSummary. The first value seen is the one before, and the last is the one after.
    void saw_otp(const std::string& name, const std::string& value);
    void saw_user_id(const Bytes& id);

private:
    Attempt& attempt_;
    Attendant& attendant_;
    StepResult* step_ = nullptr;
};

}  // namespace epd
