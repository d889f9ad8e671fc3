#include "cli/commands/options.hpp"

#include <cctype>
#include <sstream>

#include "core/text/values.hpp"

namespace epd::cli {
namespace {

WaveformRequest waveform_request(const Request& request, std::string_view name) {
    const Panel& panel = request.setup.panel();
    request.setup.require(Feature::waveform_check);
    return {*request.arguments.path(name), request.arguments.text("array").value_or(""), panel.drive,
            panel.canvas.height};
}

}  // namespace

std::vector<Option> with_burn_options(std::vector<Option> own) {
    own.insert(own.end(),
               {
                   {"dry-run", "", "read the module and print the plan; VPP never goes on"},
                   {"yes", "", "burn without asking"},
                   {"resume", "", "this unit's burn was cut short: finish it"},
                   {"unit", "LABEL", "the unit's label, for the ledger"},
                   {"force-chip", "", "burn although the chip does not look like the profile's"},
                   {"assume-blank", "",
                    "burn where the OTP cannot be read; the result is unverified, unless a CRC verifies it"},
               });
    return own;
}

BurnOptions burn_options(const Arguments& arguments) {
    return {.resume = arguments.has("resume"),
            .force_chip = arguments.has("force-chip"),
            .assume_blank = arguments.has("assume-blank")};
}

std::optional<Waveform> lut_from(const Request& request) {
    if (!request.arguments.has("lut")) {
        return std::nullopt;
    }
    return load_waveform(request.files, request.setup.chip(), waveform_request(request, "lut"));
}

std::optional<Waveform> image_from(const Request& request, std::string_view name) {
    if (!request.arguments.has(name)) {
        return std::nullopt;
    }
    return load_image(request.files, request.setup.chip(), waveform_request(request, name));
}

std::vector<Option> sensing_options() {
    std::vector<Option> options = sensing_limit_options();
    options.insert(options.end(), {lut_option, array_option});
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
    const Arguments& arguments = request.arguments;
    request.setup.require(Feature::vcom_sensing);
    return {.duration = std::chrono::seconds(arguments.integer("seconds", 1, 16).value_or(10)),
            .min = arguments.volts("min"),
            .max = arguments.volts("max"),
            .lut = lut_from(request)};
}

std::optional<std::uint64_t> mode_2_sets_from(const Arguments& arguments, const Chip& chip) {
    return arguments.parsed("mode2-sets", [&](const std::string& list) {
        std::uint64_t bits = 0;
        for (const int set : parse_number_list(list, static_cast<int>(chip.waveform.sets))) {
            bits |= std::uint64_t{1} << set;
        }
        return bits;
    });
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
