#include "core/attempt/finding_recorder.hpp"

#include <algorithm>

namespace epd {

void FindingRecorder::note(Finding finding) {
    Findings& findings = step_->findings;
    if (const auto earlier = std::ranges::find(findings, finding.key, &Finding::key);
        earlier != findings.end()) {
        *earlier = std::move(finding);
    } else {
        findings.push_back(std::move(finding));
    }
}

void FindingRecorder::warn(const std::string& warning) {
    if (std::ranges::find(step_->warnings, warning) == step_->warnings.end()) {
        step_->warnings.push_back(warning);
        link_.when_safe([&console = link_.console(), warning] { console.warn(warning); });
    }
}

void FindingRecorder::saw_otp(const std::string& name, const std::string& value) {
    const std::string key = link_.focus() == Target::second ? "second_" + name : name;
    attempt_.otp_before.emplace(key, value);
    attempt_.otp_after.insert_or_assign(key, value);
}

void FindingRecorder::saw_user_id(const Bytes& id) {
    saw_otp("user_id", to_hex(id));
    if (!is_blank(id) && link_.focus() != Target::second) {
        attempt_.user_id = id;
    }
}

}  // namespace epd
