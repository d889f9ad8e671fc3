#include "cli/commands/corrections.hpp"

#include <limits>

#include <fmt/format.h>

#include "cli/jig.hpp"
#include "core/records/ids.hpp"
#include "core/records/ledger/ledger.hpp"
#include "core/text/escapes.hpp"
#include "core/text/values.hpp"

namespace epd::cli {
namespace {

Ledger existing_ledger(const Arguments& arguments, Reply& reply) {
    const Path ledger = ledger_from(arguments);
    if (std::error_code unreadable; !std::filesystem::exists(ledger, unreadable) && !unreadable) {
        throw invalid(fmt::format("there is no ledger at {}", ledger.string()), "check --ledger");
    }
    return ledger_to_write(arguments, reply);
}

/// A filter that is typed beside a correction says which unit is meant, and so guards against a wrong number.
AttemptCheck check_against(Filter filter, const Arguments& arguments, std::string what) {
    // The environment describes this station and its operator, and says nothing of the attempt.
    const auto unless_typed = [&](std::string_view option, std::optional<std::string>& value) {
        if (value && !arguments.place(option).starts_with("--")) {
            value.reset();
        }
    };
    unless_typed("station", filter.station);
    unless_typed("socket", filter.socket);
    unless_typed("work-order", filter.work_order);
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

void dismiss_burn(std::int64_t burn, const Filter& filter, const Arguments& arguments, Reply& reply) {
    const std::string name = fmt::format("burn {}", burn);
    const UnitInDoubt unit =
        existing_ledger(arguments, reply).dismiss(burn, check_against(filter, arguments, name));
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
    if (arguments.has("operator") && arguments.place("operator") == "--operator") {
        reply.warn("--operator does not choose the burn to dismiss, and was not checked");
    }
}

void accept_copy(const Filter& filter, const Arguments& arguments, Reply& reply) {
    if (filter.user_id || filter.label || filter.job || filter.outcome || filter.since || filter.until) {
        throw invalid("--accept-copy is about the whole ledger, and takes no filter", "leave the filter out");
    }
    const bool was_copy = existing_ledger(arguments, reply).accept_copy();
    reply.add({"accepted_copy", was_copy, "Ledger",
               was_copy ? "goes on with its serials, with no more warnings" : "was not taken for a copy"});
}

void void_attempt(const std::string& uid, const Filter& filter, const Arguments& arguments, Reply& reply) {
    const std::string why(trim(arguments.text("why").value_or("")));
    if (why.empty()) {
        throw invalid("--void needs a reason, which goes into the record", "add --why 'wrong label scanned'");
    }
    const VoidedAttempt voided =
        existing_ledger(arguments, reply)
            .void_attempt(uid, {std::chrono::system_clock::now(), operator_from(arguments), why},
                          check_against(filter, arguments, "attempt " + uid));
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
    if (arguments.has("line-db")) {
        reply.say("The line database hears of it at this station's next 'epdflash run' or 'epdflash sync'.");
    }
}

}  // namespace

bool correct_ledger(const Filter& filter, const Arguments& arguments, Reply& reply) {
    for (const std::string_view file : {"csv", "jsonl", "html", "junit"}) {
        arguments.allow_one_of({"dismiss", "void", "accept-copy", file});
    }
    if (const auto uid = arguments.text("void")) {
        void_attempt(*uid, filter, arguments, reply);
        return true;
    }
    if (arguments.has("why")) {
        throw invalid("--why is the reason for --void, which was not given", "add --void ATTEMPT");
    }
    const auto burn = arguments.integer("dismiss", 1, std::numeric_limits<int>::max());
    if (burn) {
        dismiss_burn(*burn, filter, arguments, reply);
    } else if (arguments.has("accept-copy")) {
        accept_copy(filter, arguments, reply);
    }
    return burn || arguments.has("accept-copy");
}

}  // namespace epd::cli
