#include "core/otp/burn.hpp"

#include <array>

#include <fmt/format.h>

#include "core/otp/stage.hpp"

namespace epd {
namespace {

struct FieldFacts {
    Op burn_command;
    std::string_view title;
};

const FieldFacts& facts_of(Field field) {
    static constexpr std::array<FieldFacts, 4> facts{{
        {Op::burn_waveform, "the waveform"},
        {Op::burn_vcom, "VCOM"},
        {Op::burn_options, "the options and user ID"},
        {Op::burn_init_code, "the initial code"},
    }};
    return facts.at(static_cast<std::size_t>(field));
}

Comparison compare_bytes(const Bytes& found, const Burn& plan, std::size_t options_size) {
    Comparison comparison{.found = found};
    for (std::size_t i = 0; i < found.size(); ++i) {
        if (found[i] != plan.wanted().at(i)) {
            const bool in_id = plan.field() == Field::options && i >= options_size;
            comparison.differences.push_back(
                fmt::format("{}byte {} is {:02X}, expected {:02X}", in_id ? "user ID " : "",
                            in_id ? i - options_size : i, found[i], plan.wanted()[i]));
        }
    }
    return comparison;
}

Comparison read_once(Unit& unit, const Burn& plan) {
    // Before a reset the registers show what was written, even if VPP was dead.
    reset(unit.link());
    Bytes found;
    switch (plan.field()) {
    case Field::waveform:
        return unit.otp.compare_waveform(plan.wanted());
    case Field::vcom:
        found = {unit.otp.read_registers().vcom};
        break;
    case Field::options:
        found = unit.otp.read_registers().burned_together();
        break;
    case Field::init_code:
        found = unit.otp.read_init_code();
        break;
    }
    return compare_bytes(found, plan, unit.chip().options.size);
}

/// The wanted contents are believed at once; anything else when it has been read twice.
Comparison read_back(Unit& unit, const Burn& plan) {
    std::optional<Comparison> last;
    Error failure = unreliable_link("no two readings agree");
    for (int attempt = 0; attempt < 3; ++attempt) {
        try {
            Comparison now = read_once(unit, plan);
            if (now.differences.empty() || (last && last->found == now.found)) {
                return now;
            }
            last = std::move(now);
        } catch (const Error& error) {
            failure = error;
        }
    }
    throw Error(failure);
}

Error in_doubt(const Burn& plan, std::string_view what_happened, const Error& reason) {
    return Error(Outcome::unverified, "unverified",
                 fmt::format("the burn of {} began and {}: {}", facts_of(plan.field()).title, what_happened,
                             reason.what()),
                 "quarantine the unit; once the cause is fixed, run the same command on it with --resume")
        .during(burn_activity);
}

/// Whether it is certain that no bit was set, which a waveform that can only be probed never allows.
bool untouched(const Chip& chip, const Burn& plan, const Comparison& result) {
    const bool exact = plan.field() != Field::waveform || chip.has(Feature::waveform_dump);
    return exact && result.found == plan.before();
}

Error not_as_wanted(const Chip& chip, const Burn& plan, const Comparison& result) {
    const std::string details = summarise(result.differences);
    const std::string_view title = facts_of(plan.field()).title;
    if (untouched(chip, plan, result)) {
        return {Outcome::fail, "nothing-burned",
                fmt::format("the burn of {} changed no bit: {}", title, details),
                "check that VPP reaches the module at 7.25 to 7.75 V; the OTP is as it was, so the unit can "
                "be tried again"};
    }
    if (plan.field() == Field::waveform && is_blank(plan.before()) && is_blank(result.found)) {
        // A garbled address counter can move the whole image into sets that no temperature selects.
        return {
            Outcome::fail, "verify-failed", fmt::format("{} reads blank after the burn: {}", title, details),
            fmt::format("do not resume, since {} cannot show every bit that was set; check VPP, then reject "
                        "the unit, or burn its spare bank with --spare if that is left",
                        chip.title)};
    }
    return {Outcome::fail, "verify-failed",
            fmt::format("{} read back wrong after the burn: {}", title, details),
            "reject the unit; if several fail like this, check VPP under load"};
}

/// The ledger failing as well must not hide what became of the unit. The burn then stays open in it.
[[noreturn]] void conclude_and_throw(Unit& unit, BurnResult result, ByteView after, const Error& error) {
    try {
        unit.job.journal->conclude(result, after);
    } catch (const Error& ledger_error) {
        unit.scribe.warn(ledger_error.what());
    }
    throw Error(error);
}

/// Returns what went wrong once the command may have reached the chip; throws what went wrong before.
std::optional<Error> fire_under_vpp(Unit& unit, const Burn& plan) {
    Link& link = unit.link();
    bool fired = false;
    try {
        {
            // The datasheets switch VPP on before the reset. It goes on after the staging here, so that no
            // byte garbled on the way can burn anything.
            const VppSupply::Guard vpp(unit.module.vpp());
            fired = true;
            link.fire(facts_of(plan.field()).burn_command);
        }
        if (unit.module.vpp().may_be_on()) {
            unit.module.vpp().switch_off();
        }
        disable_clock(link);
    } catch (const std::exception& exception) {
        if (!fired) {
            conclude_and_throw(unit, BurnResult::not_started, {}, to_error(exception));
        }
        return to_error(exception);
    }
    return std::nullopt;
}

void verify(Unit& unit, const Burn& plan, const std::optional<Error>& trouble) {
    Comparison result;
    try {
        result = read_back(unit, plan);
    } catch (const std::exception& exception) {
        conclude_and_throw(unit, BurnResult::unverified, {},
                           in_doubt(plan, "could not be read back", trouble.value_or(to_error(exception))));
    }
    if (result.differences.empty()) {
        if (trouble) {
            conclude_and_throw(unit, BurnResult::verified, result.found, *trouble);
        }
        unit.job.journal->conclude(BurnResult::verified, result.found);
        return;
    }
    unit.scribe.note({"differences", result.differences});
    if (plan.field() == Field::waveform) {
        unit.otp.remember_waveform(result.found);
    }
    if (!trouble) {
        conclude_and_throw(unit, BurnResult::differs, result.found,
                           not_as_wanted(unit.chip(), plan, result).during("the verification"));
    }
    if (untouched(unit.chip(), plan, result)) {
        conclude_and_throw(unit, BurnResult::not_started, result.found, *trouble);
    }
    conclude_and_throw(unit, BurnResult::unverified, result.found, in_doubt(plan, "was cut short", *trouble));
}

}  // namespace

History history_of(Unit& unit, Field field, ByteView present, bool resume) {
    const Attempt& attempt = unit.scribe.attempt();
    Journal& journal = *unit.job.journal;
    History history{
        .resume = resume, .label = attempt.label, .socket = attempt.socket, .unit_id = unit.otp.known_id()};
    history.id_is_issued = !is_blank(history.unit_id) && journal.is_issued(history.unit_id);
    history.reads_exactly = unit.chip().has(Feature::waveform_dump);
    history.open = journal.open_burns(field, {to_bytes(present), history.label, history.unit_id});
    return history;
}

void settle(const Unit& unit, const History& history, ByteView found, ByteView verified) {
    for (const std::int64_t id : history.settled_by(found, verified)) {
        unit.job.journal->settle(id);
    }
}

void burn(Unit& unit, const Burn& plan) {
    Link& link = unit.link();
    try {
        if (!stage_burn(link, plan)) {
            unit.scribe.warn(
                "the chip does not show its registers before a burn, so they were only verified after it");
        }
        link.bus().sync();
    } catch (const Error& error) {
        throw error.during("the staging");
    }
    link.check_interruption();

    const Link::Deferral deferral(link);
    unit.job.journal->intend({plan.field(), plan.before(), plan.wanted(), unit.otp.known_id()});
    const std::optional<Error> trouble = fire_under_vpp(unit, plan);
    if (plan.sets_bits() || !unit.setup().readable()) {
        unit.scribe.note({"burned", true});
    }
    // Cells whose burn never ended may read right today and wrong next month.
    const bool timed_out = trouble && trouble->cause() == "busy-timeout" && trouble->step() == burn_activity;
    if (timed_out || (trouble && !unit.setup().readable())) {
        conclude_and_throw(unit, BurnResult::unverified, {}, in_doubt(plan, "was not seen to end", *trouble));
    }
    if (unit.setup().readable()) {
        verify(unit, plan, trouble);
    } else {
        unit.job.journal->conclude(BurnResult::unverified, {});
    }
}

void burn_selection(Unit& unit, const Burn& plan) {
    const History history = history_of(unit, Field::options, plan.before(), false);
    burn(unit, plan);
    settle(unit, history, plan.before(), plan.wanted());
}

void burn_blind(Unit& unit, const std::vector<Burn>& plans, const std::function<void()>& before_data) {
    const Link::Deferral deferral(unit.link());
    unit.module.wake();
    burn(unit, plans.front());
    try {
        for (const Burn& plan : std::span(plans).subspan(1)) {
            unit.module.wake();
            if (before_data) {
                before_data();
            }
            burn(unit, plan);
        }
    } catch (const Error& error) {
        throw error.outcome() == Outcome::unverified ? error : in_doubt(plans.back(), "was cut short", error);
    }
    throw Error(Outcome::unverified, "unverified",
                fmt::format("the burn of {} was sent, and {} cannot be read back over SPI",
                            facts_of(plans.back().field()).title, unit.chip().title),
                "check the unit with read-otp on an 8080 or 6800 fixture");
}

}  // namespace epd
