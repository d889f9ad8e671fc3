#include "cli/single_unit.hpp"

#include <fmt/core.h>

#include "cli/jig.hpp"
#include "cli/terminal/prompts.hpp"
#include "cli/terminal/terminal_console.hpp"
#include "core/otp/user_id.hpp"
#include "core/otp/vpp.hpp"
#include "core/otp/vpp_command.hpp"
#include "core/station/admission.hpp"
#include "core/system/signals.hpp"

namespace epd::cli {
namespace {

/// A burn is recorded, a dry run only looks things up, and anything else leaves the ledger alone.
struct LedgerAccess {
    std::optional<LedgerReader> ledger;
    std::unique_ptr<LedgerEntry> entry;
};

LedgerAccess open_ledger_for(const Step& step, const GlobalOptions& globals, const Attempt& attempt,
                             Reply& reply) {
    if (!step.can_burn()) {
        return {};
    }
    if (step.dry_run) {
        const LedgerReader ledger(ledger_from(globals));
        return {ledger, ledger.rehearse(attempt)};
    }
    Ledger ledger = ledger_to_write(globals, reply);
    warn_of_units_in_doubt(ledger, reply);
    return {static_cast<const LedgerReader&>(ledger), ledger.begin(attempt)};
}

void work_on(const Jig& jig, const Setup& setup, const Socket& socket, const Step& step,
             const LedgerAccess& records, Attempt& attempt, Reply& reply) {
    const Interruption& interruption = catch_signals();
    TerminalConsole console(reply, interruption);
    try {
        const std::unique_ptr<Bus> bus = jig.open(socket);
        const Duration start = bus->clock().now();
        const SocketContext place{setup, socket, *bus, console, interruption};
        if (records.entry) {
            Admission(records.ledger.value(), *records.entry, place, attempt).run_command(step);
        } else {
            run_unit(place, {&step, 1}, {}, attempt);
        }
        attempt.finished += bus->clock().now() - start;
    } catch (const VppLeftOn& left_on) {
        add_vpp_left_on(attempt, left_on);
    } catch (const Error& error) {
        add_error(attempt, error);
    }
}

}  // namespace

void warn_of_units_in_doubt(const LedgerReader& ledger, Reply& reply) {
    constexpr std::size_t most = 5;
    const std::vector<UnitInDoubt> units = ledger.units_in_doubt(reply.simulated);
    for (const UnitInDoubt& unit : std::span(units).first(std::min(units.size(), most))) {
        reply.warn(fmt::format(
            "a unit is in doubt: the {} burn at {} in socket {}{}{} was never verified; run '{}' on that "
            "unit again, with its label or --resume, or 'epdflash report --dismiss {}' if it was scrapped",
            field_names.at(static_cast<std::size_t>(unit.field)), unit.time, unit.socket,
            unit.label.empty() ? "" : fmt::format(", label '{}'", unit.label),
            is_blank(unit.user_id) ? "" : ", user ID " + describe_id(unit.user_id), unit.job_name,
            unit.burn_id));
    }
    if (units.size() > most) {
        reply.warn(fmt::format("{} older burns are in doubt too, and are named as these are settled",
                               units.size() - most));
    }
}

void run_step(const Step& step, const Setup& setup, const std::string& label, const GlobalOptions& globals,
              Reply& reply) {
    const Socket socket = one_socket_from(globals, setup.fixture());
    if (step.operation.needs_label) {
        throw invalid("{label} stands for a unit's label, and this command has none",
                      "write the ID out, or use a job with --scan or --unit");
    }
    if (step.can_burn() && !step.dry_run) {
        require_someone_for_vpp(setup);
        check_vpp_can_go_on(setup.fixture(), socket);
    }
    const Jig jig(globals, setup, {socket}, reply);

    reply.with_verdict = true;
    const UtcTime now = std::chrono::system_clock::now();
    Attempt attempt{.context = context_from(globals, setup, step.name),
                    .socket = socket.name,
                    .label = label,
                    .started = now,
                    .finished = now};
    attempt.context.resumes = step.resumes;
    static_cast<void>(catch_signals());
    const LedgerAccess records = open_ledger_for(step, globals, attempt, reply);
    work_on(jig, setup, socket, step, records, attempt, reply);
    try {
        if (records.entry) {
            records.entry->finish(attempt);
        }
    } catch (const Error& error) {
        add_error(attempt, error);
    }

    for (const StepResult& done : attempt.steps) {
        for (const Finding& finding : done.findings) {
            reply.add(finding);
        }
    }
    if (step.dry_run && !attempt.error) {
        reply.say("Dry run: nothing was burned.");
    }
    if (attempt.error) {
        throw Error(*attempt.error);
    }
}

}  // namespace epd::cli
