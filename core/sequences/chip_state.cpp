#include "core/sequences/chip_state.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/sequences/fingerprint.hpp"
#include "core/sequences/probes.hpp"
#include "core/sequences/startup.hpp"

namespace epd {
namespace {

/// Noise looks like another chip, but not like the same one twice.
Candidates find_candidates_twice(Link& link) {
    Candidates found = find_candidates(link);
    if (find_candidates(link) != found) {
        throw unreliable_link("two probes of the chip differ");
    }
    return found;
}

/// Empty for a chip that answers as none does.
std::string answers_as(const Candidates& found) {
    if (!found.unsupported.empty()) {
        return fmt::format("it answers as {}, which epdflash does not support", found.unsupported);
    }
    return found.chips.empty() ? "" : "it answers as " + titles_of(found.chips);
}

Identity identity_without_lut(const Chip& chip) {
    constexpr std::string_view doubt =
        "does not answer 0x33, so only the size of its RAM says that it is the profile's";
    const std::vector<const Chip*> siblings = siblings_of(chip);
    if (siblings.empty()) {
        return {.doubt = fmt::format("the chip {}", doubt)};
    }
    return {
        .doubt = fmt::format("the chip was not checked: it {}; it cannot be told from an {}, so check the "
                             "module's part number",
                             doubt, titles_of(siblings)),
        .checked = false};
}

}  // namespace

Pending<void> ChipState::ask_link_proof() {
    if (known_.link_proven || !link_.setup().readable()) {
        return [] {};
    }
    return [this, checked = ask_link_check(link_)] {
        try {
            if (!known_.link_proven) {
                checked();
            }
        } catch (const Error& error) {
            const bool is_the_echo =
                error.cause() == Cause::unreliable_link || error.cause() == Cause::no_answer;
            throw is_the_echo && link_.may_obey() ? refusal_for_size().value_or(error) : error;
        }
        known_.link_proven = true;
    };
}

Pending<Identity> ChipState::identify(Depth depth) {
    if (depth == Depth::any_chip) {
        return [found = search()] { return found; };
    }
    if (!known_.identity && depth == Depth::ram && link_.setup().readable()) {
        return compare_ram();
    }
    if (!known_.identity) {
        known_.identity = compare_whole();
    }
    return [found = *known_.identity] { return found; };
}

Pending<Identity> ChipState::compare_ram() {
    return [this, bytewise = known_.reads_stay, asked = ask_ram_mismatch(link_)]() -> Identity {
        const auto look_again = [&] {
            reset(link_);
            return ask_ram_mismatch(link_)();
        };
        // The link check of the same round trip may only just have shown how the RAM must be read.
        const std::string mismatch = bytewise == known_.reads_stay ? asked() : look_again();
        return {mismatch.empty() || look_again() != mismatch ? "" : mismatch};
    };
}

Identity ChipState::compare_whole() {
    const Chip& chip = link_.chip();
    if (!link_.setup().readable()) {
        return {.doubt = fmt::format(
                    "the chip was not checked: on a link that cannot read, it cannot be told from "
                    "another, and is taken to be an {}",
                    chip.title),
                .checked = false};
    }
    // No other chip answers on a segment driver's bus.
    if (!chip.has(Feature::pixels)) {
        return {};
    }
    const Fingerprint print = take_fingerprint(link_);
    if (print.mismatch.empty()) {
        known_.lut_shown = print.lut_shown;
        return print.lut_shown == 0 ? identity_without_lut(chip) : Identity{};
    }
    reset(link_);
    const bool repeats = take_fingerprint(link_).mismatch == print.mismatch;
    reset(link_);
    if (!repeats) {
        throw unreliable_link("two probes of the chip's size differ");
    }
    // Another chip may not even take the profile's addresses, and then only its own probe shows a sound link.
    const Candidates found = find_candidates_twice(link_);
    reset(link_);
    // Its LUT must not be read as the profile's.
    known_.lut_shown = 0;
    if (answers_as(found).empty() || std::ranges::count(found.chips, &chip) > 0) {
        check_link_at_length(link_);
        reset(link_);
        return {print.mismatch, found.chips};
    }
    return {fmt::format("{}; {}", print.mismatch, answers_as(found)), found.chips};
}

Identity ChipState::search() {
    const Candidates found = find_candidates_twice(link_);
    const bool same_size = std::ranges::count(found.chips, link_.chip().plane_size(), &Chip::plane_size) > 0;
    return {same_size ? "" : answers_as(found), found.chips};
}

std::optional<Error> ChipState::refusal_for_size() {
    try {
        reset(link_);
        if (const std::string mismatch = identify(Depth::any_chip)().mismatch; !mismatch.empty()) {
            // Noise can spoil a short probe in the same way twice.
            check_link_on_any_chip(link_);
            return wrong_chip(link_, mismatch);
        }
    } catch (const Error&) {
        // The caller's own finding stands, unless the operator has stopped the search.
        link_.check_interruption();
    }
    return std::nullopt;
}

Error ChipState::explain(const Error& error) {
    // Another chip's replies have other lengths, and it keeps its sets elsewhere.
    if (!known_.link_proven ||
        (error.cause() != Cause::unreliable_link && error.cause() != Cause::no_waveform)) {
        return error;
    }
    try {
        if (!known_.identity) {
            reset(link_);
        }
        const std::string mismatch = identify(Depth::whole)().mismatch;
        return mismatch.empty() ? error : wrong_chip(link_, mismatch);
    } catch (const Error&) {
        return error;
    }
}

std::size_t ChipState::lut_shown() {
    if (!known_.lut_shown) {
        const WaveformLayout& layout = link_.chip().waveform;
        const std::size_t size = measure_lut_size(link_);
        check_link(link_);
        if (size != 0 && size < layout.lut_size) {
            throw unreliable_link("the LUT register did not read back as written");
        }
        known_.lut_shown = size < layout.set_size ? std::min(size, layout.lut_size) : layout.set_size;
    }
    return *known_.lut_shown;
}

Error wrong_chip(const Link& link, const std::string& mismatch, bool can_force) {
    return {
        Outcome::refused, Cause::wrong_chip,
        fmt::format("the chip is not the {} of panel '{}': {}", link.chip().title, link.panel().name,
                    mismatch),
        fmt::format("set the module aside, or choose the right --panel; 'epdflash identify' says which chip "
                    "answers{}",
                    can_force ? ", and --force-chip makes this a warning" : "")};
}

}  // namespace epd
