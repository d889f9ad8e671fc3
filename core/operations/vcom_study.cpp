#include "core/operations/vcom_study.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

namespace epd {
namespace {

/// The codes that were sensed, by the seconds that each took.
using StudyTable = std::map<int, Bytes>;

std::uint8_t median_code(Bytes codes) {
    std::ranges::sort(codes);
    return codes[codes.size() / 2];
}

StudyTable sense_at_each_duration(Unit& unit, const Sensing& sensing, int repeats) {
    const auto longest = static_cast<int>(sensing.duration.count());
    StudyTable table{{longest, {}}};
    for (const int seconds : {1, 2, 3, 4, 5, 6, 8, 10, 12}) {
        table[std::min(seconds, longest)];
    }
    unit.otp.wake_checked();
    const Drive drive = fetch_drive(unit, sensing.lut);
    Sensing trial = sensing;
    trial.limits = {vcom_volts(unit.chip(), 0xFF), {0}};
    // In rounds, so that a drift shows as scatter, and not as a trend with the duration.
    for (int round = 0; round < repeats; ++round) {
        for (auto& [seconds, codes] : table) {
            trial.duration = std::chrono::seconds(seconds);
            unit.module.wake();
            codes.push_back(trial.sense(unit, drive));
        }
    }
    return table;
}

void study(Unit& unit, const Sensing& sensing, int repeats) {
    const StudyTable table = sense_at_each_duration(unit, sensing, repeats);
    const auto& [longest, longest_codes] = *table.rbegin();
    const std::uint8_t reference = median_code(longest_codes);
    const auto agrees = [&](std::uint8_t code) { return std::abs(code - reference) <= 1; };
    // A duration that agrees by chance, below one that does not, will not do.
    int shortest = longest;
    for (auto row = table.rbegin(); row != table.rend() && std::ranges::all_of(row->second, agrees); ++row) {
        shortest = row->first;
    }
    std::vector<std::string> lines;
    for (const auto& [seconds, codes] : table) {
        std::string line = fmt::format("{:>2} s:", seconds);
        for (const std::uint8_t code : codes) {
            line += fmt::format(" {:.3f}", vcom_volts(unit.chip(), code).volts());
        }
        lines.push_back(line + (std::ranges::all_of(codes, agrees) ? " V" : " V, off by more than a step"));
        unit.recorder.note(
            {fmt::format("after_{}s_volts", seconds), vcom_volts(unit.chip(), median_code(codes)).volts()});
    }
    unit.recorder.note({"study", lines, "Study", fmt::format("{}", fmt::join(lines, "\n"))});
    unit.recorder.note({"shortest_seconds", std::int64_t{shortest}, "Shortest",
                        fmt::format("{} s agrees with {} s within one step", shortest, longest)});
    if (!std::ranges::all_of(longest_codes, agrees)) {
        unit.recorder.warn(
            "even the longest sensing does not repeat within one step, so no shorter one can be trusted");
    } else if (shortest == longest) {
        unit.recorder.warn(
            fmt::format("no shorter sensing agrees, so VCOM may still be moving after {} s; --seconds sets "
                        "the longest, up to 16",
                        longest));
    }
    unit.job.sensed->code = reference;
    sensing.judge(unit, reference);
}

}  // namespace

Operation vcom_study(const Setup& setup, const SenseOptions& options, int repeats) {
    setup.require(Feature::vcom_sensing);
    setup.require_readback("VCOM sensing");
    return {
        .run = [sensing = Sensing(setup, options), repeats](Unit& unit) { study(unit, sensing, repeats); }};
}

}  // namespace epd
