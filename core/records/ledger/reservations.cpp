#include "core/records/ledger/reservations.hpp"

#include <fmt/format.h>

#include "core/otp/user_id.hpp"
#include "core/records/ids.hpp"
#include "core/records/ledger/known_ids.hpp"

namespace epd {
namespace {

/// The socket of another attempt that is running and meets `condition`, in which $4 is `value`.
std::optional<std::string> socket_at_work(const LedgerFile& file, Database& ledger, const Claimant& claimant,
                                          const std::string& condition, const std::string& value) {
    return ledger.text(
        "SELECT socket FROM attempts INDEXED BY attempts_unfinished WHERE finished IS NULL AND id <> $1 "
        "AND simulated = $2 AND id NOT IN (SELECT value FROM json_each($3)) AND " +
            condition,
        {claimant.row, claimant.simulated, file.abandoned(ledger), value});
}

bool was_read_from_a_module(Database& ledger, bool simulated, const std::string& user_id) {
    return ledger
        .integer(
            "SELECT 1 FROM attempts WHERE user_id = $2 AND simulated = $1 AND finished IS NOT NULL "
            "AND id_burn <> 'begun' LIMIT 1",
            {simulated, user_id})
        .has_value();
}

/// Whether an ID that the ledger knows may be on another module than the claimant's.
bool is_anothers(Database& ledger, const std::string& user_id, const IdOrigin& known,
                 const Claimant& claimant, IdUse use) {
    const bool labels_differ =
        !known.label.empty() && !claimant.label.empty() && known.label != claimant.label;
    switch (use) {
    case IdUse::carries:
        return labels_differ;
    case IdUse::finishes:
        return known.verified || labels_differ;
    case IdUse::burns:
        break;
    }
    // The label may go to a replacement once its burn is closed, which only the burn's own ledger knows.
    const bool was_burned_here =
        ledger
            .integer(
                "SELECT 1 FROM attempts WHERE meant_id = $2 AND meant_id <> '' AND simulated = $1 LIMIT 1",
                {claimant.simulated, user_id})
            .has_value();
    return known.verified || known.label.empty() || known.label != claimant.label || !was_burned_here;
}

}  // namespace

Error duplicate_label(std::string_view label, std::string_view why, std::string_view advice) {
    return {Outcome::refused, Cause::duplicate_label,
            fmt::format("label '{}' is a duplicate: {}", label, why),
            fmt::format("set the unit aside and check its label{}{}", advice.empty() ? "" : "; ", advice)};
}

Error duplicate_id(std::string_view how, ByteView user_id, std::string_view details) {
    return {Outcome::refused, Cause::duplicate_id,
            fmt::format("another unit {} user ID {}{}", how, describe_id(user_id), details),
            "set the unit aside and check its label"};
}

std::optional<Error> find_label_conflict(const LedgerFile& file, Database& ledger, const Claimant& claimant) {
    if (claimant.label.empty()) {
        return std::nullopt;
    }
    const auto socket = socket_at_work(file, ledger, claimant, "label = $4 AND id < $1", claimant.label);
    if (!socket) {
        return std::nullopt;
    }
    return duplicate_label(
        claimant.label,
        fmt::format("another epdflash is working on a unit with it, in its socket {}", *socket));
}

std::optional<Error> find_id_conflict(const LedgerFile& file, Database& ledger, const Claimant& claimant,
                                      const std::string& user_id, IdUse use) {
    const Bytes id = from_hex(user_id);
    if (const auto socket =
            socket_at_work(file, ledger, claimant, "$4 IN (reserved_id, meant_id)", user_id)) {
        return duplicate_id("has reserved", id, ", in socket " + *socket);
    }
    const auto known = origin_of(ledger, claimant.simulated, user_id);
    if (known ? !is_anothers(ledger, user_id, *known, claimant, use)
              : use == IdUse::carries || !was_read_from_a_module(ledger, claimant.simulated, user_id)) {
        return std::nullopt;
    }
    return duplicate_id(
        !known || known->verified ? "already carries" : "may carry", id,
        !known || known->label.empty() ? "" : fmt::format(", under label '{}'", known->label));
}

}  // namespace epd
