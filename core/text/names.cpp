#include "core/text/names.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/base/ascii.hpp"
#include "core/base/error.hpp"

namespace epd {
namespace {

/// In lower case, and without the characters that only separate words.
std::string bare(std::string_view name) {
    std::string text = to_lower(name);
    std::erase_if(text, [](char letter) { return letter == '-' || letter == '_' || letter == ' '; });
    return text;
}

std::string digits_of(std::string text) {
    std::erase_if(text, [](char letter) { return letter < '0' || letter > '9'; });
    return text;
}

/// Characters added, left out or replaced, and neighbours swapped.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    std::iota(cost[0].begin(), cost[0].end(), std::size_t{0});
    for (std::size_t i = 1; i <= a.size(); ++i) {
        cost[i][0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replaced = cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            cost[i][j] = std::min({replaced, cost[i - 1][j] + 1, cost[i][j - 1] + 1});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost.back().back();
}

/// How many slips make `typed` of the word `name`; nothing if that is too many to be likely.
std::optional<std::size_t> slips_in_word(std::string_view typed, std::string_view name) {
    const std::string a = bare(typed);
    const std::string b = bare(name);
    // "ft2232h" and "vsh3" were typed on purpose.
    if (digits_of(a) != digits_of(b)) {
        return std::nullopt;
    }
    // A short last word left out, as in "program-ws" and "vci_settle".
    const std::string stem = bare(name.substr(0, name.find_last_of("-_")));
    const std::size_t slips = a == stem && a != b && 2 * b.size() <= 3 * a.size() ? 1 : edit_distance(a, b);
    const std::size_t longest = std::max(a.size(), b.size());
    const std::size_t allowed = longest < 3 ? 0 : longest < 10 ? 1 : 2;
    return slips <= allowed ? std::optional{slips} : std::nullopt;
}

/// The same for a part, where any character that is added, left out or replaced could name another.
std::optional<std::size_t> slips_in_part(std::string_view typed, std::string_view name) {
    const auto as_it_looks = [](std::string text) {
        std::ranges::replace(text, 'o', '0');
        std::ranges::replace(text, 'l', '1');
        std::ranges::replace(text, 'i', '1');
        return text;
    };
    const std::string a = as_it_looks(bare(typed));
    const std::string b = as_it_looks(bare(name));
    if (a == b) {
        return 0;
    }
    // Controllers are numbered so closely that even a swap gives another: SSD1608 is not SSD1680.
    const bool renumbered = b.starts_with("ssd") && digits_of(a) != digits_of(b);
    const bool swapped = std::ranges::is_permutation(a, b) && edit_distance(a, b) == 1;
    return swapped && !renumbered ? std::optional<std::size_t>{1} : std::nullopt;
}

}  // namespace

std::optional<std::string_view> likely_meant(std::string_view typed, Names names, Naming naming) {
    constexpr std::size_t longest_name = 64;
    typed = typed.substr(0, longest_name);
    std::optional<std::string_view> best;
    std::size_t fewest = longest_name;
    for (const std::string_view name : names) {
        const auto slips = naming == Naming::parts ? slips_in_part(typed, name) : slips_in_word(typed, name);
        if (slips && *slips < fewest) {
            fewest = *slips;
            best = name;
        } else if (slips == fewest && best != name) {
            best.reset();
        }
    }
    return best;
}

std::string suggest(std::string_view typed, Names names, Naming naming) {
    if (const auto meant = likely_meant(typed, names, naming)) {
        return fmt::format("did you mean '{}'?", *meant);
    }
    return fmt::format("{}use one of: {}",
                       naming == Naming::parts ? "a similar name is another part, and will not do; " : "",
                       fmt::join(names, ", "));
}

std::size_t choose(std::string_view what, std::string_view typed, Names names, Naming naming) {
    const auto found = std::ranges::find(names, to_lower(typed), to_lower);
    if (found == names.end()) {
        throw invalid(fmt::format("unknown {} '{}'", what, typed), suggest(typed, names, naming));
    }
    return static_cast<std::size_t>(found - names.begin());
}

}  // namespace epd
