#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/attempt/attempt.hpp"

namespace epd {

/// Contents are hex, or "sha256:" and the hash of a longer image. Empty where they were not read.
struct BurnRecord {
    std::string field;
    std::string time;
    std::string before;
    std::string wanted;
    std::string after;
    std::string result;
    /// When a later attempt found the unit and completed the burn; empty if none has.
    std::string settled;
};

/// How an attempt was taken back.
struct Voiding {
    UtcTime time;
    std::string by;
    std::string why;
};

/// An attempt as a ledger or the line database gives it back.
struct Record {
    /// Unique across all stations.
    std::string uid;
    Attempt attempt;
    /// False if its process died first. It then has no steps, and ends when it started.
    bool finished = true;
    std::vector<BurnRecord> burns;
    std::optional<Voiding> voiding;
};

}  // namespace epd
