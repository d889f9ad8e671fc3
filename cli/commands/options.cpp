#include "cli/commands/options.hpp"

#include <array>
#include <cctype>
#include <sstream>

#include <fmt/core.h>

#include "core/text/values.hpp"

namespace epd::cli {
namespace {

WaveformRequest waveform_request(const Request& request, std::string_view name) {
    const Panel& panel = request.setup.panel();
    request.setup.require(Feature::waveform_check);
    return {*request.arguments.path(name), request.arguments.text("array").value_or(""), panel.drive,
            panel.canvas.height};
}

/// `name` is the option that gives the waveform.
std::optional<Waveform> with_given_modes(const Request& request, std::optional<Waveform> waveform,
                                         std::string_view name) {
    for (const std::string_view option : {"mode2-sets", "ping-pong"}) {
        if (!request.arguments.has(option)) {
            continue;
        }
        request.setup.require(Feature::display_modes);
        if (!waveform) {
            throw invalid(fmt::format("--{} describes a waveform file, and none is given", option),
                          fmt::format("give the file with --{}, or leave the option out", name));
        }
    }
    if (waveform) {
        add_modes(request.arguments, request.setup.chip(), *waveform);
    }
    return waveform;
}

}  // namespace

std::vector<Option> with_burn_options(std::vector<Option> own) {
    own.insert(own.end(),
               {
                   {"dry-run", "", "read the module and print the plan; VPP never goes on"},
                   {"yes", "", "burn without asking"},
                   {"resume", "", "this unit's burn was cut short: finish it"},
                   {"unit", "LABEL", "the unit's label, for the ledger"},
                   {"assume-blank", "",
                    "burn where the OTP cannot be read; the result is unverified, unless a CRC verifies it"},
               });
    return own;
}

BurnOptions burn_options(const Arguments& arguments) {
    return {.resume = arguments.has("resume"), .assume_blank = arguments.has("assume-blank")};
}

DisplayModes modes_from(const Arguments& arguments, const Chip& chip) {
    return {mode_2_sets_from(arguments, chip), arguments.parsed("ping-pong", [&](const std::string& text) {
                return parse_ping_pong(chip, text);
            })};
}

void add_modes(const Arguments& arguments, const Chip& chip, Waveform& waveform) {
    const DisplayModes given = modes_from(arguments, chip);
    try {
        state_modes(chip, waveform, given);
    } catch (const Error& error) {
        throw error.at(arguments.place(given.mode_2_sets ? "mode2-sets" : "ping-pong"));
    }
}

std::optional<Waveform> lut_from(const Request& request) {
    const Chip& chip = request.setup.chip();
    std::optional<Waveform> lut;
    if (request.arguments.has("lut")) {
        lut = load_waveform(request.files, chip, waveform_request(request, "lut"));
    } else if (request.arguments.has("mode2-sets")) {
        lut = request.setup.panel().lut;
    }
    lut = with_given_modes(request, std::move(lut), "lut");
    if (const auto& used = lut ? lut : request.setup.panel().lut;
        used && used->kind == Waveform::Kind::image) {
        if (const auto warning = unknown_modes_warning(chip, used->bytes, used->modes)) {
            request.files.warn(*warning);
        }
    }
    return lut;
}

std::optional<Waveform> image_from(const Request& request, std::string_view name) {
    std::optional<Waveform> image;
    if (request.arguments.has(name)) {
        image = load_image(request.files, request.setup.chip(), waveform_request(request, name));
    }
    return with_given_modes(request, std::move(image), name);
}

std::vector<Option> sensing_options() {
    std::vector<Option> options = sensing_limit_options();
    options.insert(options.end(), {lut_option, array_option, mode2_sets_option});
    return options;
}

std::vector<Option> sensing_limit_options() {
    return {
        {"seconds", "1..16", "how long to sense (default: 10)"},
        {"min", "VOLTS", "the most negative VCOM that passes, such as -2.5 (default: the profile's)"},
        {"max", "VOLTS", "the least negative VCOM that passes, such as -1.0 (default: the profile's)"},
    };
}

SenseOptions sensing_from(const Request& request) {
    SenseOptions options = sensing_limits_from(request);
    options.lut = lut_from(request);
    return options;
}

SenseOptions sensing_limits_from(const Request& request) {
    const Arguments& arguments = request.arguments;
    request.setup.require(Feature::vcom_sensing);
    return {.duration = std::chrono::seconds(arguments.integer("seconds", 1, 16).value_or(10)),
            .min = arguments.volts("min"),
            .max = arguments.volts("max")};
}

std::optional<std::uint64_t> mode_2_sets_from(const Arguments& arguments, const Chip& chip) {
    return arguments.parsed("mode2-sets", [&](const std::string& list) {
        SetBits bits = 0;
        for (const int set : parse_number_list(list, static_cast<int>(chip.waveform.sets))) {
            bits |= bit_of_set(static_cast<std::size_t>(set));
        }
        return bits;
    });
}

Operation with_pair_chip(const Request& request, Operation operation) {
    constexpr std::array<std::string_view, 2> names{"first", "second"};
    if (const auto chip = request.arguments.choice<Target>("pair-chip", names)) {
        return on_pair_chip(request.setup, *chip, std::move(operation));
    }
    return operation;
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
