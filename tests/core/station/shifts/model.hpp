#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/reports/summary.hpp"

// What really happened on the floor, kept without the station's help.

namespace epd::test {

/// A physical module.
struct Piece {
    /// The label that is stuck on it.
    std::string sticker;
    /// Its OTP, as the simulator keeps it.
    std::filesystem::path folder;
    /// It fails the job "supply".
    bool faulty = false;

    /// Empty if blank.
    [[nodiscard]] std::string id() const;
};

/// An attempt as a bystander saw it.
struct Happening {
    std::string job;
    std::string label;
    /// Null for an empty socket.
    const Piece* piece = nullptr;
    /// The station read the module, and it had this ID at the end.
    std::optional<std::string> id;
    /// The ID that its verdict showed.
    std::string shown_id;
    /// It began to burn this ID, and saw the burn end.
    std::string burning;
    bool burned = false;
    Outcome outcome = Outcome::aborted;
    std::string cause;
    bool voided = false;

    [[nodiscard]] bool is_slip() const {
        return piece != nullptr && !label.empty() && label != piece->sticker;
    }
};

/// The attempts that the ledger still has, oldest first.
using Chronicle = std::vector<Happening>;

/// Whether the module's ID burn was begun and has not been seen to end.
[[nodiscard]] bool is_in_doubt(const Chronicle& chronicle, const Piece& piece);

/// Why the last attempt should not have passed, though the station could know that; empty if there is no such
/// reason.
[[nodiscard]] std::string objection_to_pass(const Chronicle& chronicle);

/// The yield of each job, and under "" of all, once every slip has been voided.
[[nodiscard]] std::map<std::string, Yield> true_yields(const Chronicle& chronicle);

}  // namespace epd::test
