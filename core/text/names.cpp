#include "core/text/names.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/error.hpp"

namespace epd {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replace = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = std::exchange(row[j], std::min({replace, row[j] + 1, row[j - 1] + 1}));
        }
    }
    return row.back();
}

}  // namespace

std::string to_lower(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return lower;
}

std::optional<std::string_view> nearest(std::string_view typed, Names names) {
    const std::string lower = to_lower(typed.substr(0, 64));
    std::optional<std::string_view> best;
    std::size_t best_distance = std::max<std::size_t>(2, lower.size() / 2) + 1;
    std::ptrdiff_t best_stem = 0;
    for (const std::string_view name : names) {
        const std::string candidate = to_lower(name);
        const std::size_t distance = edit_distance(lower, candidate);
        // Part numbers of one family differ at the end: ssd1681 is nearer to ssd1680 than to ssd1621.
        const std::ptrdiff_t stem = std::ranges::mismatch(lower, candidate).in1 - lower.begin();
        if (distance < best_distance || (best && distance == best_distance && stem > best_stem)) {
            best = name;
            best_distance = distance;
            best_stem = stem;
        }
    }
    return best;
}

std::string suggest(std::string_view typed, Names names) {
    if (const auto near = nearest(typed, names)) {
        return fmt::format("did you mean '{}'?", *near);
    }
    return fmt::format("use one of: {}", fmt::join(names, ", "));
}

std::size_t choose(std::string_view what, std::string_view typed, Names names) {
    const auto found = std::ranges::find(names, to_lower(typed), to_lower);
    if (found == names.end()) {
        throw invalid(fmt::format("unknown {} '{}'", what, typed), suggest(typed, names));
    }
    return static_cast<std::size_t>(found - names.begin());
}

}  // namespace epd
