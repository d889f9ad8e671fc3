#include "transports/sim/dies/lut.hpp"

#include <algorithm>
#include <vector>

namespace epd::sim {
namespace {

constexpr std::size_t common_row = 4;

/// Four phases. The first two run in turn, then the last two, and then all again.
struct Burst {
    std::array<int, 4> levels{};
    std::array<int, 4> frames{};
    std::array<int, 2> pair_runs{1, 1};
    int runs = 1;
};

/// The levels of all rows come first, and then lengths that they share. A count of 0 runs once.
Burst shared_burst(const Facts& facts, ByteView lut, std::size_t row, std::size_t group) {
    const int byte = lut[row * facts.groups + group];
    const std::array levels{byte >> 6, byte >> 4 & 3, byte >> 2 & 3, byte & 3};
    if (facts.is(Generation::ssd1680)) {
        const ByteView t = lut.subspan(5 * facts.groups + 7 * group);
        return {levels, {t[0], t[1], t[3], t[4]}, {t[2] + 1, t[5] + 1}, t[6] + 1};
    }
    const ByteView t = lut.subspan(5 * facts.groups + 5 * group);
    return {levels, {t[0], t[1], t[2], t[3]}, {1, 1}, t[4] + 1};
}

/// Rows are numbered as on SSD1680: by the pixel's two bits, and then VCOM.
std::vector<Burst> bursts_of(const Facts& facts, ByteView lut, std::size_t row, bool mode_2) {
    std::vector<Burst> bursts;
    const bool five_tables = mode_2 && facts.mode_2_groups > 0;
    const std::size_t groups = five_tables ? facts.mode_2_groups : facts.groups;
    const std::size_t table =
        five_tables ? common_row - row : std::array<std::size_t, 5>{3, 2, 1, 1, 0}.at(row);
    for (std::size_t group = 0; group < groups; ++group) {
        if (facts.is(Generation::ssd1683)) {
            const ByteView t = lut.subspan((table * groups + group) * 7);
            bursts.push_back({{t[1] >> 6, t[2] >> 6, t[3] >> 6, t[4] >> 6},
                              {t[1] & 63, t[2] & 63, t[3] & 63, t[4] & 63},
                              {t[5], t[6]},
                              t[0]});
        } else {
            bursts.push_back(shared_burst(facts, lut, row, group));
        }
    }
    return bursts;
}

/// From white, which is 0.
int darkness_after(const std::vector<Burst>& bursts) {
    constexpr int black = 36;
    // By the level: VSS, VSH1, VSL and VSH2.
    constexpr std::array pull{0, 3, -3, 1};
    int darkness = 0;
    for (const Burst& burst : bursts) {
        for (int run = 0; run < 2 * std::min(burst.runs, black); ++run) {
            const auto pair = static_cast<std::size_t>(run % 2);
            for (int turn = 0; turn < 2 * std::min(burst.pair_runs.at(pair), black); ++turn) {
                const std::size_t phase = 2 * pair + static_cast<std::size_t>(turn % 2);
                darkness = std::clamp(darkness + pull.at(static_cast<std::size_t>(burst.levels.at(phase))) *
                                                     burst.frames.at(phase),
                                      0, black);
            }
        }
    }
    return darkness;
}

}  // namespace

std::int64_t frames_in(const Facts& facts, ByteView lut, bool mode_2) {
    std::int64_t longest = 0;
    if (facts.is(Generation::ssd1607)) {
        for (const std::uint8_t two_phases : lut.subspan(20, 10)) {
            longest += (two_phases >> 4) + (two_phases & 0x0F);
        }
        return longest;
    }
    for (std::size_t row = 0; row <= common_row; ++row) {
        std::int64_t frames = 0;
        for (const auto& [levels, t, pair_runs, runs] : bursts_of(facts, lut, row, mode_2)) {
            frames += std::int64_t{(t[0] + t[1]) * pair_runs[0] + (t[2] + t[3]) * pair_runs[1]} * runs;
        }
        longest = std::max(longest, frames);
    }
    return longest;
}

std::optional<std::array<Ink, 4>> greys_of(const Facts& facts, ByteView lut, bool mode_2) {
    if (facts.is(Generation::ssd1607)) {
        return std::nullopt;
    }
    std::array<int, 4> darkness{};
    for (std::size_t row = 0; row < darkness.size(); ++row) {
        darkness.at(row) = darkness_after(bursts_of(facts, lut, row, mode_2));
    }
    std::array<Ink, 4> inks{};
    for (std::size_t row = 0; row < darkness.size(); ++row) {
        if (std::ranges::count(darkness, darkness.at(row)) > 1) {
            return std::nullopt;
        }
        inks.at(row) = four_greys.at(static_cast<std::size_t>(
            std::ranges::count_if(darkness, [&](int other) { return other < darkness.at(row); })));
    }
    return inks;
}

}  // namespace epd::sim
