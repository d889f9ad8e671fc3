#include "cli/commands/corrections.hpp"

#include <fmt/format.h>

#include "cli/jig.hpp"
#include "core/records/ids.hpp"
#include "core/records/ledger/ledger.hpp"
#include "core/text/escapes.hpp"
#include "core/text/values.hpp"

namespace epd::cli {
namespace {

Ledger existing_ledger(const GlobalOptions& globals, Reply& reply) {
    const Path ledger = ledger_from(globals);
    if (std::error_code unreadable; !std::filesystem::exists(ledger, unreadable) && !unreadable) {
        throw invalid(fmt::format("there is no ledger at {}", ledger.string()), "check --ledger");
    }
    return ledger_to_write(globals, reply);
}

/// A filter that is typed beside a correction says which unit is meant, and so guards against a wrong number.
AttemptCheck check_against(Filter filter, std::string what) {
    // --operator is who makes the correction, and says nothing of the attempt.
    filter.operator_name.reset();
    return [filter, what = std::move(what)](Database& ledger, std::int64_t row) {
        Filter simulated = filter;
        simulated.simulated = true;
        if (Selection(ledger, filter, std::nullopt).includes(row) ||
            Selection(ledger, simulated, std::nullopt).includes(row)) {
            return;
        }
        std::vector<std::string> parts = filter.describe();
        if (filter.simulated) {
            parts.emplace_back("simulated");
        }
        throw invalid(fmt::format("{} does not match the filter ({}), so nothing was changed", what,
                                  fmt::join(parts, ", ")),
                      "check the number against the warning or the report that gave it");
    };
}

void dismiss_burn(std::int64_t burn, const Filter& filter, const GlobalOptions& globals, Reply& reply) {
    const std::string name = fmt::format("burn {}", burn);
    const UnitInDoubt unit = existing_ledger(globals, reply).dismiss(burn, check_against(filter, name));
    const std::string field(field_names.at(static_cast<std::size_t>(unit.field)));
    const std::string id = stored_id(unit.user_id);
    reply.add({"dismissed", burn, "Dismissed", fmt::format("{}: the {} burn at {}", name, field, unit.time)});
    reply.add({"field", field});
    reply.add({"time", unit.time});
    reply.add({"label", unit.label.empty() ? Value() : Value(unit.label), "Label",
               unit.label.empty() ? "none" : unit.label});
    reply.add({"user_id", id.empty() ? Value() : Value(id), "User ID",
               id.empty() ? "none" : id_for_people(unit.user_id)});
    reply.add({"socket", unit.socket, "Socket", unit.socket});
    reply.add({"job", unit.job_name, "Job", unit.job_name});
    reply.say("Scrap that module: nothing will warn of it again.");
    if (globals.operator_name.given_explicitly()) {
        reply.warn("--operator does not choose the burn to dismiss, and was not checked");
    }
}

void accept_copy(const Filter& filter, const GlobalOptions& globals, Reply& reply) {
    if (filter.user_id || filter.label || filter.job || filter.outcome || filter.since || filter.until) {
        throw invalid("--accept-copy is about the whole ledger, and takes no filter", "leave the filter out");
    }
    const bool was_copy = existing_ledger(globals, reply).accept_copy();
    reply.add({"accepted_copy", was_copy, "Ledger",
               was_copy ? "goes on with its serials, with no more warnings" : "was not taken for a copy"});
}

void void_attempt(const std::string& uid, const std::string& reason, const Filter& filter,
                  const GlobalOptions& globals, Reply& reply) {
    const std::string why(trim(reason));
    if (why.empty()) {
        throw invalid("--void needs a reason, which goes into the record", "add --why 'wrong label scanned'");
    }
    const VoidedAttempt voided =
        existing_ledger(globals, reply)
            .void_attempt(uid, {std::chrono::system_clock::now(), operator_from(globals), why},
                          check_against(filter, "attempt " + uid));
    reply.add({"voided_attempt", voided.uid, "Voided", "attempt " + voided.uid});
    if (!voided.label.empty()) {
        reply.add({"label", voided.label, "Label",
                   printable(voided.label) + (voided.others_with_label.empty() ? " is free again" : "")});
    }
    if (!voided.user_id.empty()) {
        reply.add({"user_id", stored_id(voided.user_id), "User ID",
                   printable(id_for_people(voided.user_id)) + " stays used"});
    }
    if (!voided.others_with_label.empty()) {
        reply.warn(
            fmt::format("label '{}' still names the module of attempt {}; void that too if it is wrong",
                        voided.label, fmt::join(voided.others_with_label, " and ")));
    }
    if (globals.line_db.given()) {
        reply.say("The line database hears of it at this station's next 'epdflash run' or 'epdflash sync'.");
    }
}

}  // namespace

bool correct_ledger(const CorrectionOptions& corrections, const Filter& filter, const GlobalOptions& globals,
                    Reply& reply) {
    if (const auto uid = corrections.attempt_to_void.get()) {
        void_attempt(*uid, corrections.why.get().value_or(""), filter, globals, reply);
        return true;
    }
    if (corrections.why.given()) {
        throw invalid("--why is the reason for --void, which was not given", "add --void ATTEMPT");
    }
    const auto burn = corrections.dismiss.get();
    if (burn) {
        dismiss_burn(*burn, filter, globals, reply);
    } else if (corrections.accept_copy.given()) {
        accept_copy(filter, globals, reply);
    }
    return burn || corrections.accept_copy.given();
}

}  // namespace epd::cli
