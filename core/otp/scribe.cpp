#include "core/otp/scribe.hpp"

#include <algorithm>

namespace epd {

void Scribe::note(Finding finding) {
    Findings& findings = step_->findings;
    if (const auto earlier = std::ranges::find(findings, finding.key, &Finding::key);
        earlier != findings.end()) {
        *earlier = std::move(finding);
    } else {
        findings.push_back(std::move(finding));
    }
}

void Scribe::warn(const std::string& warning) {
    if (std::ranges::find(step_->warnings, warning) == step_->warnings.end()) {
        step_->warnings.push_back(warning);
        link_.when_safe([&attendant = link_.attendant(), warning] { attendant.warn(warning); });
    }
}

void Scribe::saw_otp(const std::string& name, const std::string& value) {
    const std::string key = link_.focus() == Target::second ? "second_" + name : name;
    attempt_.otp_before.emplace(key, value);
    attempt_.otp_after.insert_or_assign(key, value);
}

void Scribe::saw_user_id(const Bytes& id) {
    saw_otp("user_id", to_hex(id));
    if (!is_blank(id) && link_.focus() != Target::second) {
        attempt_.user_id = id;
    }
}

}  // namespace epd
