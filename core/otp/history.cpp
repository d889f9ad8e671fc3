#include "core/otp/history.hpp"

#include <algorithm>

namespace epd {
namespace {

bool could_have_left(const OpenBurn& burn, ByteView present) {
    const BurnIntent& intent = burn.intent;
    if (!burn.cut_short) {
        return std::ranges::equal(present, burn.after);
    }
    return (intent.before.empty() || is_subset(intent.before, present)) &&
           is_subset(present, intent.wanted) && !std::ranges::equal(present, intent.wanted);
}

}  // namespace

History::Match History::made_here(const OpenBurn& burn) const {
    if (!label.empty() && !burn.label.empty()) {
        return label == burn.label ? Match::yes : Match::no;
    }
    if (!is_blank(burn.intent.unit_id)) {
        return unit_id == burn.intent.unit_id ? Match::yes : Match::no;
    }
    // That unit had no ID then, and only this very burn could have given it one.
    return is_blank(unit_id) || burn.intent.field == Field::options ? Match::perhaps : Match::no;
}

const OpenBurn* History::suspect(ByteView present) const {
    const auto found = std::ranges::find_if(open, [&](const OpenBurn& burn) {
        return made_here(burn) != Match::no && could_have_left(burn, present);
    });
    return found == open.end() ? nullptr : &*found;
}

bool History::may_finish(ByteView present, ByteView wanted) const {
    if (!is_subset(present, wanted)) {
        return false;
    }
    return resume || std::ranges::any_of(open, [&](const OpenBurn& burn) {
               if (!burn.cut_short || !std::ranges::equal(burn.intent.wanted, wanted) ||
                   !could_have_left(burn, present)) {
                   return false;
               }
               // Part of a waveform image, or of an ID that nobody was given, is no finished unit's. Part
               // of a VCOM code is just another VCOM code.
               const bool speaks_for_itself =
                   burn.intent.field == Field::waveform ||
                   (burn.intent.field == Field::options && unit_id != burn.intent.unit_id && !id_is_issued);
               const Match match = made_here(burn);
               return match == Match::yes || (match == Match::perhaps && speaks_for_itself);
           });
}

std::vector<std::int64_t> History::settled_by(ByteView found, ByteView verified) const {
    std::vector<std::int64_t> ids;
    for (const OpenBurn& burn : open) {
        const BurnIntent& intent = burn.intent;
        const bool as_intended = std::ranges::equal(intent.wanted, verified);
        bool settled = false;
        if (made_here(burn) == Match::yes) {
            // Several operations share the options field, and one must not settle another's burn.
            settled = intent.field != Field::options || is_subset(intent.wanted, verified);
        } else if (made_here(burn) == Match::perhaps && as_intended) {
            // A unit that was found untouched may simply be the next one.
            const bool touched = !std::ranges::equal(found, intent.before) || intent.before == intent.wanted;
            settled = resume || (touched && (burn.socket == socket || could_have_left(burn, found)));
        }
        if (settled) {
            ids.push_back(burn.id);
        }
    }
    return ids;
}

}  // namespace epd
