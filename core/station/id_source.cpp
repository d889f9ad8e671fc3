#include "core/station/id_source.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/chips/chip.hpp"
#include "core/otp/user_id.hpp"
#include "core/text/timestamps.hpp"

namespace epd {
namespace {

Error refusal(Cause cause, const std::string& message, std::string hint) {
    return {Outcome::refused, cause, message, std::move(hint)};
}

/// The ID of the burn that did not end on this unit, if there was one.
std::optional<Bytes> id_to_finish(const History& history, bool carries_issued_id) {
    const std::vector<OpenBurn> burns = history.id_suspects();
    if (burns.empty()) {
        return std::nullopt;
    }
    const Bytes wanted = burns.front().wanted_id();
    const bool one_id =
        std::ranges::all_of(burns, [&](const OpenBurn& burn) { return burn.wanted_id() == wanted; });
    const bool settled = std::ranges::count(history.resumed, burns.front().id) > 0 ||
                         history.made_here(burns.front()) == History::Match::yes;
    const bool left_to_planning = !carries_issued_id && !history.resume;
    if (one_id && (settled || left_to_planning || wanted == history.unit_id)) {
        return wanted;
    }
    throw refusal(Cause::id_in_doubt,
                  fmt::format("user ID {} could be {}, or what is left of the burn of {} at {} in socket {}",
                              describe_id(history.unit_id),
                              carries_issued_id ? "a finished unit's" : "part of another ID",
                              describe_id(wanted), burns.front().time, burns.front().socket),
                  fmt::format("give the unit's label; or, if it is the unit of that burn, put it in that "
                              "socket and give --resume. "
                              "Once that unit is scrapped, 'epdflash report --dismiss {}' ends the doubt",
                              burns.front().id));
}

/// A clock that is put right steps back a little, which is no reason to stop a line.
void require_not_before(UtcTime now, std::optional<UtcTime> known, std::string_view what) {
    constexpr std::chrono::hours slack{2};
    if (known && now < *known - slack) {
        throw Error(
            Outcome::station_error, Cause::clock,
            fmt::format("the user ID has a date, and the clock says {}, which is before {} at {}",
                        to_iso8601(now), what, to_iso8601(*known)),
            "set the clock; if a record has the wrong time instead, first run a job with no date in its ID");
    }
}

}  // namespace

void IdSource::check_clock(UtcTime now, std::optional<UtcTime> released, std::optional<UtcTime> last_record) {
    if (const auto* pattern = std::get_if<IdTemplate>(&form); pattern != nullptr && pattern->uses_date()) {
        require_not_before(now, released, "this program's release");
        require_not_before(now, last_record, "the ledger's last record");
        run_began = now;
    }
}

bool IdSource::uses_serial() const {
    const auto* pattern = std::get_if<IdTemplate>(&form);
    return pattern == nullptr || pattern->uses_serial();
}

bool IdSource::uses_label() const {
    const auto* pattern = std::get_if<IdTemplate>(&form);
    return pattern != nullptr && pattern->uses_label();
}

IdRequest IdSource::request(const std::string& label, UtcTime now) const {
    return {sequence, first, last, [this, label, now](std::int64_t serial) {
                if (const auto* list = std::get_if<std::vector<Bytes>>(&form)) {
                    return list->at(static_cast<std::size_t>(serial - 1));
                }
                try {
                    return std::get<IdTemplate>(form).expand(serial, label, now);
                } catch (const Error& error) {
                    throw refusal(Cause::bad_id, error.what(),
                                  "check the label, or give the job a template that its serials fit");
                }
            }};
}

Bytes IdSource::assign(const History& history, LedgerEntry& entry, OperatorConsole& console,
                       Attempt& attempt) const {
    require_not_before(attempt.started, run_began, "the start of this run");
    const Bytes& present = history.unit_id;
    const auto warn = [&](const std::string& warning) {
        if (!warning.empty()) {
            console.warn(warning);
        }
    };
    const auto claim = [&](Bytes id, IdUse use) {
        if (uses_serial() || uses_label()) {
            warn(entry.reserve_id(id, id == present ? IdUse::carries : use));
            return id;
        }
        if (id != present && entry.find_issued(id).value_or(IdOrigin{}).kind == IdKind::own) {
            warn(fmt::format("user ID {} was made for one module, and this job gives it to every module",
                             describe_id(id)));
        }
        entry.share_id();
        return id;
    };
    // The same for every unit, so the OTP is compared with it as it is for a single command.
    if (const auto* pattern = std::get_if<IdTemplate>(&form); pattern != nullptr && pattern->is_constant()) {
        return claim(pattern->expand(0, "", {}), IdUse::burns);
    }
    const std::optional<IdOrigin>& origin = history.id_origin;
    const bool label_agrees = origin && !attempt.label.empty() && origin->label == attempt.label;

    if (auto id = label_agrees ? std::nullopt : id_to_finish(history, origin.has_value());
        id && id != present) {
        attempt.serial = entry.find_issued(*id).value_or(IdOrigin{}).serial;
        return claim(*id, IdUse::finishes);
    }
    if (origin &&
        (uses_serial() ? origin->sequence == sequence : origin->job_name == attempt.context.job_name)) {
        if (uses_label() && !label_agrees && !std::get<IdTemplate>(form).matches(present, attempt.label)) {
            throw refusal(Cause::wrong_label,
                          fmt::format("the unit carries user ID {}, which was made from another label",
                                      describe_id(present)),
                          "check that the module in the socket is the one that was scanned");
        }
        attempt.serial = origin->serial;
        return claim(present, IdUse::carries);
    }
    if (!uses_serial()) {
        return claim(request(attempt.label, attempt.started).make(0), IdUse::burns);
    }
    if (!is_blank(present)) {
        throw refusal(Cause::otp_conflict,
                      fmt::format("the OTP already holds user ID {}, which was not given out for this job",
                                  describe_id(present)),
                      "set the unit aside; 'epdflash report --id' shows what is known of that ID");
    }
    IssuedId issued = entry.issue_id(request(attempt.label, attempt.started));
    attempt.serial = issued.serial;
    warn(issued.warning);
    return std::move(issued.user_id);
}

}  // namespace epd
