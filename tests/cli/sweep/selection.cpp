#include "tests/cli/sweep/selection.hpp"

#include <algorithm>
#include <iterator>
#include <random>
#include <set>
#include <tuple>

namespace epd::sweep {
namespace {

using bench::Fault;

/// Where transfers are thinned out, the faults of a family share its turns.
const std::vector<std::vector<Fault>>& families() {
    using enum Fault;
    static const std::vector<std::vector<Fault>> all{
        {unplug},         {timeout},      {short_write},     {io_error, pipe_error, overflow},
        {flip_to_module}, {flip_to_host}, {flip_in_reply},   {flip_busy},
        {power_loss},     {pull_module},  {sigint, sigterm}, {close_output}};
    return all;
}

enum class Zone { elsewhere, staging, burning, verifying };

/// By the number of events that the module has seen.
std::vector<Zone> zones_of(const std::vector<std::string>& events) {
    std::vector<Zone> zones(events.size() + 1);
    const auto next = [&](auto from, const char* event) {
        return from == events.end() ? from : std::find(from + 1, events.end(), event);
    };
    const auto mark = [&](auto after, auto until, Zone zone) {
        std::fill(zones.begin() + (after - events.begin()) + 1, zones.begin() + (until - events.begin()) + 1,
                  zone);
    };
    for (auto on = next(events.begin(), "VPP on"); on != events.end(); on = next(on, "VPP on")) {
        const auto off = next(on, "VPP off");
        // In the late order the staging comes before VPP, and in the printed one under it.
        const auto burn =
            std::find_if(on, off, [](const std::string& event) { return event.starts_with("BURN"); });
        const auto reset = std::find(std::reverse_iterator(burn), events.rend(), "RESET").base() - 1;
        mark(std::min(reset, on - 1), burn, Zone::staging);
        mark(std::max(on - 1, burn - 3), off, Zone::burning);
        mark(off, next(next(off, "RESET"), "RESET"), Zone::verifying);
    }
    return zones;
}

std::set<std::size_t> standing_for_steps(const Survey& survey, std::mt19937& random) {
    std::map<std::tuple<std::size_t, Transfer::Kind, std::size_t>, std::vector<std::size_t>> steps;
    for (std::size_t i = 0; i < survey.transfers.size(); ++i) {
        steps[{survey.events_before[i], survey.transfers[i].kind, survey.transfers[i].digest}].push_back(i);
    }
    std::set<std::size_t> chosen;
    for (const auto& [step, run] : steps) {
        chosen.insert({run.front(), run.at(random() % run.size()), run.back()});
    }
    return chosen;
}

/// Where a fault cannot strike it waits for the next transfer where it can, which is that one's trial.
bool can_strike(Fault fault, const Transfer& transfer) {
    using enum Transfer::Kind;
    const Transfer::Kind kind = transfer.kind;
    switch (fault) {
    case Fault::flip_to_module:
        return transfer.to_module > 0;
    case Fault::flip_to_host:
        return transfer.to_host > 0;
    case Fault::flip_in_reply:
        return kind == reply;
    case Fault::overflow:
        return kind == in || kind == reply;
    case Fault::flip_busy:
    case Fault::short_write:
        return kind == out || kind == poll;
    default:
        return true;
    }
}

/// Each fault of the family that can strike there. A USB error comes with its data delivered, and without.
std::vector<bench::Injection> injections_at(const Survey& survey, std::size_t index,
                                            const std::vector<Fault>& family, std::mt19937& random) {
    std::vector<bench::Injection> injections;
    const bench::Trigger when = bench::at_transfer(static_cast<int>(index) + 1);
    for (const Fault fault : family) {
        if (can_strike(fault, survey.transfers[index])) {
            const auto seed = static_cast<std::uint32_t>(random());
            injections.push_back({fault, when, seed});
            if (family.front() == Fault::io_error) {
                injections.push_back({fault, when, seed ^ 1U});
            }
        }
    }
    return injections;
}

}  // namespace

std::vector<bench::Injection> every_injection(const Survey& survey, std::uint32_t seed) {
    std::mt19937 random(seed);
    std::vector<bench::Injection> injections;
    for (std::size_t i = 0; i < survey.transfers.size(); ++i) {
        for (const std::vector<Fault>& family : families()) {
            std::ranges::copy(injections_at(survey, i, family, random), std::back_inserter(injections));
        }
    }
    return injections;
}

std::vector<bench::Injection> every_flip(const Survey& survey) {
    constexpr std::int64_t most = 2048;
    constexpr std::int64_t edge = 512;
    std::vector<bench::Injection> injections;
    int number = 0;
    for (const Transfer& transfer : survey.transfers) {
        ++number;
        for (const auto& [fault, count] : {std::pair{Fault::flip_to_module, transfer.to_module},
                                           {Fault::flip_to_host, transfer.to_host}}) {
            for (std::int64_t bit = 0; bit < count; ++bit) {
                if (count <= most || bit < edge || bit >= count - edge) {
                    injections.push_back(
                        {fault, bench::at_transfer(number), static_cast<std::uint32_t>(bit)});
                }
            }
        }
    }
    return injections;
}

std::vector<bench::Injection> some_injections(const Survey& survey, Strides strides, std::uint32_t seed) {
    std::mt19937 random(seed);
    const std::vector<Zone> zones = zones_of(survey.ending.bench.events);
    // For each fault and stride: how many transfers it has passed, and which of this stride's it takes.
    std::map<std::pair<Fault, int>, std::pair<unsigned, unsigned>> turns;
    const auto takes_turn = [&](Fault fault, int stride) {
        auto& [passed, taken] = turns[{fault, stride}];
        const unsigned place = passed++ % static_cast<unsigned>(stride);
        taken = place == 0 ? static_cast<unsigned>(random()) % static_cast<unsigned>(stride) : taken;
        return place == taken;
    };

    std::vector<bench::Injection> injections;
    for (const std::size_t i : standing_for_steps(survey, random)) {
        const Zone zone = zones.at(survey.events_before[i]);
        const int stride = zone == Zone::burning     ? strides.burning
                           : zone == Zone::elsewhere ? strides.elsewhere
                                                     : strides.near;
        for (const std::vector<Fault>& family : families()) {
            const Fault fault = family.front();
            const bool always = strides.every_staging_flip && fault == Fault::flip_to_module &&
                                (zone == Zone::staging || zone == Zone::burning);
            const std::vector<bench::Injection> possible = injections_at(survey, i, family, random);
            if (stride == 1) {
                injections.insert(injections.end(), possible.begin(), possible.end());
            } else if (!possible.empty() && (always || takes_turn(fault, stride))) {
                injections.push_back(possible[random() % possible.size()]);
            }
        }
    }
    return injections;
}

}  // namespace epd::sweep
