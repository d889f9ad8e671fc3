#include "tests/core/station/shifts/model.hpp"

#include <algorithm>
#include <span>

#include "core/otp/user_id.hpp"
#include "tests/support/files.hpp"

namespace epd::test {
namespace {

/// Whether the attempt stands as the station's word that this label is on this module.
bool names_its_module(const Happening& attempt) {
    return !attempt.voided && !attempt.label.empty() && attempt.id &&
           !is_refused_without_verdict(attempt.outcome, cause_named(attempt.cause));
}

bool gave_its_id(const Chronicle& chronicle, const Piece* piece) {
    return std::ranges::any_of(
        chronicle, [&](const Happening& past) { return past.piece == piece && !past.burning.empty(); });
}

/// A label is the module that it is stuck on. With none, only an ID that the station knows can tell.
std::string unit_of(const Chronicle& chronicle, const Happening& attempt) {
    if (!attempt.label.empty()) {
        return attempt.label;
    }
    // A module whose burn set no bit gets a new serial if it comes back with no label.
    const std::string id = attempt.burning.empty() ? attempt.id.value_or("") : attempt.burning;
    const auto with_label = [&](const Happening& other) {
        return other.piece == attempt.piece && names_its_module(other) &&
               (other.burning == id || other.id == id);
    };
    const bool passed_with_label = std::ranges::any_of(chronicle, [&](const Happening& other) {
        return other.piece == attempt.piece && !other.label.empty() && other.outcome == Outcome::pass &&
               !other.id.value().empty();
    });
    if ((attempt.id.value_or("").empty() && attempt.burning.empty()) ||
        !(gave_its_id(chronicle, attempt.piece) || passed_with_label)) {
        return "attempt " + std::to_string(&attempt - chronicle.data());
    }
    return std::ranges::any_of(chronicle, with_label) ? attempt.piece->sticker : "the ID " + id;
}

}  // namespace

std::string Piece::id() const {
    const auto file = folder / "user-id.bin";
    const Bytes bytes = std::filesystem::exists(file) ? slurp_bytes(file) : Bytes{};
    return is_blank(bytes) ? "" : to_hex(bytes);
}

bool is_in_doubt(const Chronicle& chronicle, const Piece& piece) {
    bool in_doubt = false;
    for (const Happening& past : chronicle) {
        if (past.piece == &piece &&
            (!past.burning.empty() || (past.job == "program" && past.outcome == Outcome::pass))) {
            in_doubt = !past.burned && past.outcome != Outcome::pass;
        }
    }
    return in_doubt;
}

std::string objection_to_pass(const Chronicle& chronicle) {
    const Happening& pass = chronicle.back();
    if (pass.piece == nullptr) {
        return "the socket was empty";
    }
    const std::string id = pass.piece->id();
    if (pass.id != id || (pass.job != "supply" && id.empty()) ||
        (pass.job == "supply" && pass.piece->faulty)) {
        return "the module is not as its record says";
    }
    // A blank module is tied to its burn by the label alone.
    const bool tied = !id.empty() || std::ranges::any_of(chronicle, [&](const Happening& past) {
        return !past.burning.empty() && !past.voided && past.label == pass.label;
    });
    if (tied && is_in_doubt(chronicle, *pass.piece)) {
        return "the module is in doubt";
    }
    for (const Happening& past : std::span(chronicle).first(chronicle.size() - 1)) {
        if (pass.label.empty() || !names_its_module(past) || past.id.value().empty()) {
            continue;
        }
        if (past.label == pass.label && past.piece != pass.piece) {
            return "its label was on another module";
        }
        if (past.label != pass.label && past.piece == pass.piece && gave_its_id(chronicle, pass.piece)) {
            return "its ID was given to another label";
        }
    }
    return "";
}

std::map<std::string, Yield> true_yields(const Chronicle& chronicle) {
    std::map<std::string, std::map<std::string, std::vector<bool>>> verdicts;
    for (const Happening& attempt : chronicle) {
        if (!attempt.voided && is_verdict(attempt.outcome, cause_named(attempt.cause))) {
            verdicts[unit_of(chronicle, attempt)][attempt.job].push_back(attempt.outcome == Outcome::pass);
        }
    }
    std::map<std::string, Yield> yields{{"", {}}};
    const auto count = [](Yield& yield, bool first, bool last) {
        yield = {yield.units + 1, yield.passed + (last ? 1 : 0), yield.passed_first + (first ? 1 : 0)};
    };
    for (const auto& [unit, jobs] : verdicts) {
        bool first = true;
        bool last = true;
        for (const auto& [job, passes] : jobs) {
            count(yields[job], passes.front(), passes.back());
            first = first && passes.front();
            last = last && passes.back();
        }
        count(yields[""], first, last);
    }
    return yields;
}

}  // namespace epd::test
