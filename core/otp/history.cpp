#include "core/otp/history.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "core/chips/chip.hpp"
#include "core/otp/user_id.hpp"

namespace epd {
namespace {

Bytes id_in(ByteView options_field) {
    return to_bytes(options_field.last(std::min(user_id_size, options_field.size())));
}

bool could_have_left(const OpenBurn& burn, ByteView present) {
    const BurnIntent& intent = burn.intent;
    if (!burn.cut_short) {
        return std::ranges::equal(present, burn.after);
    }
    return (intent.before.size() != present.size() || is_subset(intent.before, present)) &&
           is_subset(present, intent.wanted) && !std::ranges::equal(present, intent.wanted);
}

/// Whether what the unit holds can only be part of that burn, and no finished unit's. Part of a VCOM code is
/// just another code, and a weak L7000003 may be some other station's L7000001.
bool speaks_for_itself(const History& history, const BurnIntent& intent) {
    if (intent.field == Field::waveform) {
        return history.reads_exactly;
    }
    if (intent.field != Field::options || history.unit_id == intent.unit_id || history.id_origin) {
        return false;
    }
    const std::string wanted = id_as_text(std::span(intent.wanted).last(history.unit_id.size()));
    return !wanted.empty() && id_as_text(history.unit_id).size() != wanted.size();
}

bool is_resumed(const History& history, const OpenBurn& burn) {
    return std::ranges::count(history.resumed, burn.id) > 0;
}

/// Whether the operator has named other burns as this unit's.
bool is_ruled_out(const History& history, const OpenBurn& burn) {
    return !history.resumed.empty() && !is_resumed(history, burn);
}

/// Whether `contents` hold all that the burn wanted. Several operations share the options field, and one must
/// not stand for another's burn.
bool completes(ByteView contents, const OpenBurn& burn) {
    const Bytes id = burn.wanted_id();
    return is_subset(burn.intent.wanted, contents) && (id.empty() || id == id_in(contents));
}

/// Whether the unit reads as a finished one, and the operator must say more before `burn` is taken for its
/// own.
bool needs_name(const History& history, const OpenBurn& burn, ByteView present, ResumeScope scope) {
    // Only a burn that would add bits can do harm.
    if (!history.is_verified || std::ranges::equal(burn.intent.wanted, present)) {
        return false;
    }
    // The word may be meant for another socket, while this one has a finished unit by now.
    if (scope == ResumeScope::gang_in_doubt || (scope == ResumeScope::gang && burn.socket_moved_on)) {
        return true;
    }
    const bool is_its_label =
        !history.label.empty() && history.id_origin && history.id_origin->label == history.label;
    return !burn.wanted_id().empty() && history.id_origin && (is_its_label || !burn.label.empty());
}

/// Whether `later` was made on the module of `earlier`, to finish it.
bool continues(const OpenBurn& later, const OpenBurn& earlier) {
    return later.socket == earlier.socket &&
           (later.resumed ||
            (later.intent.wanted == earlier.intent.wanted && later.intent.before != earlier.intent.before &&
             could_have_left(earlier, later.intent.before)));
}

/// How much speaks for it that a burn which `made_here` is not sure of was this unit's.
enum class Likelihood { none, by_contents, by_socket, by_operator };

Likelihood likelihood_of(const History& history, const OpenBurn& burn, ByteView found, ByteView verified) {
    const BurnIntent& intent = burn.intent;
    const bool as_intended = std::ranges::equal(intent.wanted, verified);
    const bool same_socket = burn.socket == history.socket;
    if (history.resume && same_socket && as_intended && !is_ruled_out(history, burn)) {
        return Likelihood::by_operator;
    }
    // A VCOM that is sensed again may come out as another.
    if (is_resumed(history, burn)) {
        const bool done = intent.field != Field::options || completes(verified, burn);
        return done ? Likelihood::by_socket : Likelihood::none;
    }
    // A unit that was found untouched may simply be the next one.
    const bool differs =
        intent.before.size() == found.size() ? !std::ranges::equal(found, intent.before) : !is_blank(found);
    if (!as_intended || is_ruled_out(history, burn) || !history.crc_changed_since(burn).value_or(differs)) {
        return Likelihood::none;
    }
    const bool has_its_id =
        history.id_origin && history.id_origin->kind == IdKind::own && burn.wanted_id() == history.unit_id;
    if (has_its_id || could_have_left(burn, found)) {
        return same_socket ? Likelihood::by_socket : Likelihood::by_contents;
    }
    // Any finished module looks like this, so a burn that has a label waits for that label.
    return same_socket && burn.label.empty() ? Likelihood::by_contents : Likelihood::none;
}

}  // namespace

Bytes OpenBurn::wanted_id() const {
    Bytes user_id = intent.field == Field::options && intent.wanted.size() > user_id_size
                        ? id_in(intent.wanted)
                        : Bytes{};
    return user_id == id_in(intent.before) ? Bytes{} : user_id;
}

History::Match History::made_here(const OpenBurn& burn) const {
    if (!label.empty() && !burn.label.empty()) {
        return label == burn.label ? Match::yes : Match::no;
    }
    if (!is_blank(burn.intent.unit_id)) {
        if (unit_id != burn.intent.unit_id) {
            return Match::no;
        }
        // An ID that came on the module may be on the whole lot.
        const bool names_it = id_origin ? id_origin->kind != IdKind::shared : burn.socket == socket;
        return names_it ? Match::yes : Match::perhaps;
    }
    // That unit had no ID then, and only this very burn could have given it one.
    return is_blank(unit_id) || burn.intent.field == Field::options ? Match::perhaps : Match::no;
}

void History::take_resume(Field field, ByteView present, ResumeScope scope, BurnLog& burn_log) {
    const bool id_is_verified = id_origin && id_origin->verified;
    is_verified = (id_is_verified && (field == Field::options || id_origin->kind == IdKind::own)) ||
                  burn_log.has_verified(field, present);
    for (const Match wanted : {Match::yes, Match::perhaps}) {
        for (const OpenBurn& burn : open) {
            const bool explains = present.empty() || could_have_left(burn, present) ||
                                  std::ranges::equal(burn.intent.wanted, present);
            const bool is_here = burn.socket == socket && !needs_name(*this, burn, present, scope);
            if (explains && made_here(burn) == wanted && (wanted == Match::yes || is_here)) {
                resumed.push_back(burn.id);
            }
        }
        if (!resumed.empty()) {
            resume = true;
            resume_advice =
                "--resume finishes only the burn that was cut short, so give what that was to burn";
            return;
        }
    }
    const bool in_gang = scope != ResumeScope::one_socket;
    const bool is_another_sockets = !is_blank(present) && suspect(present) != nullptr;
    resume = !is_verified && !is_another_sockets && !in_gang;
    if (is_verified) {
        resume_advice =
            "--resume does not burn over what the ledger has verified; if this is a unit in doubt, give its "
            "label, or its socket with --socket";
    } else if (is_another_sockets) {
        resume_advice =
            "if this is the unit in doubt, give --resume in the socket that it was in, or give its label";
    } else if (in_gang) {
        resume_advice =
            "if this unit's own burn was cut short, name its socket with --socket beside --resume";
    }
}

std::optional<bool> History::crc_changed_since(const OpenBurn& burn) const {
    if (crc.empty() || burn.intent.field != Field::waveform || burn.intent.before.size() != crc.size()) {
        return std::nullopt;
    }
    return burn.intent.before != crc;
}

bool History::crc_shows_failed_burn() const {
    return !crc.empty() && std::ranges::any_of(open, [&](const OpenBurn& burn) {
        return !burn.cut_short && burn.after == crc;
    });
}

std::vector<const OpenBurn*> History::suspects(ByteView present) const {
    std::vector<const OpenBurn*> found;
    Match best = Match::perhaps;
    for (const OpenBurn& burn : open) {
        if (const Match match = made_here(burn);
            match >= best && could_have_left(burn, present) && !is_ruled_out(*this, burn)) {
            if (std::exchange(best, match) != match) {
                found.clear();
            }
            found.push_back(&burn);
        }
    }
    return found;
}

const OpenBurn* History::suspect(ByteView present) const {
    const auto all = suspects(present);
    return all.empty() ? nullptr : all.front();
}

std::vector<OpenBurn> History::id_suspects() const {
    std::vector<OpenBurn> burns;
    std::ranges::copy_if(open, std::back_inserter(burns), [&](const OpenBurn& burn) {
        const Bytes wanted = burn.wanted_id();
        const Match match = made_here(burn);
        // Every fresh unit is blank, so only its label can tie a blank one to a burn.
        return !wanted.empty() && (match == Match::yes || (match == Match::perhaps && !is_blank(unit_id))) &&
               (burn.cut_short ? is_subset(unit_id, wanted) : id_in(burn.after) == unit_id);
    });
    const auto narrow = [&](auto keep) {
        if (std::ranges::any_of(burns, keep)) {
            std::erase_if(burns, std::not_fn(keep));
        }
    };
    narrow([&](const OpenBurn& burn) { return made_here(burn) == Match::yes; });
    narrow([&](const OpenBurn& burn) { return burn.socket == socket; });
    return burns;
}

History::Match History::failed_here(ByteView present) const {
    Match best = Match::no;
    for (const OpenBurn& burn : open) {
        if (!burn.cut_short && could_have_left(burn, present) && crc_changed_since(burn) != false) {
            best = std::max(best, made_here(burn));
        }
    }
    return best;
}

bool History::may_finish(ByteView present, ByteView wanted) const {
    if (!is_subset(present, wanted)) {
        return false;
    }
    return (resume && !is_verified) || std::ranges::any_of(open, [&](const OpenBurn& burn) {
               if (is_resumed(*this, burn) && completes(wanted, burn)) {
                   return true;
               }
               if (!burn.cut_short || !std::ranges::equal(burn.intent.wanted, wanted) ||
                   !could_have_left(burn, present)) {
                   return false;
               }
               const Match match = made_here(burn);
               return match == Match::yes ||
                      (match == Match::perhaps && speaks_for_itself(*this, burn.intent));
           });
}

std::vector<std::int64_t> History::settled_by(ByteView found, ByteView verified) const {
    std::vector<std::int64_t> ids;
    const OpenBurn* oldest = nullptr;
    const OpenBurn* likeliest = nullptr;
    Likelihood best = Likelihood::none;
    for (const OpenBurn& burn : open) {
        const BurnIntent& intent = burn.intent;
        const Match match = made_here(burn);
        if (match == Match::yes && (intent.field != Field::options || completes(verified, burn))) {
            ids.push_back(burn.id);
            oldest = &burn;
        } else if (match == Match::perhaps && intent.before == intent.wanted) {
            // It was to set no bit, so it does not matter whose it was.
            if (burn.socket == socket && std::ranges::equal(intent.wanted, verified)) {
                ids.push_back(burn.id);
            }
        } else if (match == Match::perhaps && likelihood_of(*this, burn, found, verified) > best) {
            best = likelihood_of(*this, burn, found, verified);
            likeliest = &burn;
        }
    }
    if (oldest == nullptr && likeliest != nullptr) {
        ids.push_back(likeliest->id);
        oldest = likeliest;
    }
    for (const OpenBurn& burn : open) {
        if (oldest != nullptr && burn.id < oldest->id && made_here(burn) == Match::perhaps &&
            continues(*oldest, burn) && std::ranges::count(ids, burn.id) == 0 &&
            (burn.intent.field != Field::options || completes(verified, burn))) {
            ids.push_back(burn.id);
            oldest = &burn;
        }
    }
    return ids;
}

}  // namespace epd
