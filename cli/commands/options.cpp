#include "cli/commands/options.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <sstream>

#include <fmt/core.h>

#include "core/text/values.hpp"

namespace epd::cli {
namespace {

constexpr std::array<std::string_view, 2> pair_chip_names{"first", "second"};

WaveformRequest waveform_request(const WaveformOptions& options, const Setup& setup) {
    const Panel& panel = setup.panel();
    setup.require(Feature::waveform_check);
    return {*options.file.get(), options.array.get().value_or(""), panel.drive, panel.canvas.height};
}

std::optional<Waveform> with_given_modes(const WaveformOptions& options, const Setup& setup,
                                         std::optional<Waveform> waveform) {
    for (const Option* option : OptionList{&options.modes.mode2_sets, &options.modes.ping_pong}) {
        if (!option->given()) {
            continue;
        }
        setup.require(Feature::display_modes);
        if (!waveform) {
            throw invalid(
                fmt::format("--{} describes a waveform file, and none is given", option->spec().name),
                fmt::format("give the file with --{}, or leave the option out", options.file.spec().name));
        }
    }
    if (waveform) {
        options.modes.add_to(*waveform, setup.chip());
    }
    return waveform;
}

}  // namespace

PairChipOption::PairChipOption(OptionSet& set)
    : ChoiceOption(set,
                   {"pair-chip", "first|second", "work on this chip alone, of a pair with two chip selects"},
                   pair_chip_names) {}

Operation PairChipOption::apply_to(const Setup& setup, Operation operation) const {
    if (const auto chip = get()) {
        return on_pair_chip(setup, *chip, std::move(operation));
    }
    return operation;
}

std::optional<std::uint64_t> SetsOption::get(const Chip& chip) const {
    return parsed([&](const std::string& list) {
        SetBits bits = 0;
        for (const int set : parse_number_list(list, static_cast<int>(chip.waveform.sets))) {
            bits |= bit_of_set(static_cast<std::size_t>(set));
        }
        return bits;
    });
}

DisplayModes ModeOptions::get(const Chip& chip) const {
    return {mode2_sets.get(chip),
            ping_pong.parsed([&](const std::string& text) { return parse_ping_pong(chip, text); })};
}

void ModeOptions::add_to(Waveform& waveform, const Chip& chip) const {
    const DisplayModes given = get(chip);
    try {
        state_modes(chip, waveform, given);
    } catch (const Error& error) {
        throw error.at(given.mode_2_sets ? mode2_sets.place() : ping_pong.place());
    }
}

std::optional<Waveform> ImageOptions::load(const Request& request) const {
    std::optional<Waveform> image;
    if (file.given()) {
        image = load_image(request.files, request.setup.chip(), waveform_request(*this, request.setup));
    }
    return with_given_modes(*this, request.setup, std::move(image));
}

LutOptions::LutOptions(OptionSet& set)
    : WaveformOptions(set, {.name = "lut",
                            .value = "FILE",
                            .help = "the waveform to drive with, in place of the profile's or the module's "
                                    "own: one set, or a bank",
                            .file = FileUse::input}) {
    set.withdraw(modes.ping_pong);
}

std::optional<Waveform> LutOptions::load(const Request& request) const {
    const Chip& chip = request.setup.chip();
    std::optional<Waveform> lut;
    if (file.given()) {
        lut = load_waveform(request.files, chip, waveform_request(*this, request.setup));
    } else if (modes.mode2_sets.given()) {
        lut = request.setup.panel().lut;
    }
    lut = with_given_modes(*this, request.setup, std::move(lut));
    if (const auto& used = lut ? lut : request.setup.panel().lut;
        used && used->kind == Waveform::Kind::image) {
        if (const auto warning = unknown_modes_warning(chip, used->bytes, used->modes)) {
            request.files.warn(*warning);
        }
    }
    return lut;
}

SenseOptions SensingOptions::get(const Setup& setup) const {
    setup.require(Feature::vcom_sensing);
    return {.duration = std::chrono::seconds(seconds.get().value_or(10)), .min = min.get(), .max = max.get()};
}

SenseOptions SensingOptions::get(const Request& request, const LutOptions& lut) const {
    SenseOptions options = get(request.setup);
    options.lut = lut.load(request);
    return options;
}

Bytes parse_version(const std::string& hex) {
    return parse_hex(hex.size() == 1 ? "0" + hex : hex);
}

std::vector<int> parse_number_list(const std::string& text, int count,
                                   const std::map<std::string, std::vector<int>>& named) {
    std::vector<std::string_view> names{"all", "none"};
    for (const auto& [name, numbers] : named) {
        names.emplace_back(name);
    }
    std::vector<int> numbers;
    std::istringstream items(text);
    for (std::string item; std::getline(items, item, ',');) {
        item = std::string(trim(item));
        std::int64_t first = 0;
        std::int64_t last = count - 1;
        if (!item.empty() && std::isdigit(static_cast<unsigned char>(item[0])) != 0 &&
            !named.contains(item)) {
            const std::size_t dash = item.find('-');
            first = parse_integer(item.substr(0, dash), 0, last);
            last = dash == std::string::npos ? first : parse_integer(item.substr(dash + 1), first, last);
        } else if (const std::size_t index = choose("name", item, names); index > 0) {
            if (index > 1) {
                std::ranges::copy(named.at(std::string(names[index])), std::back_inserter(numbers));
            }
            continue;
        }
        for (; first <= last; ++first) {
            numbers.push_back(static_cast<int>(first));
        }
    }
    return numbers;
}

}  // namespace epd::cli
