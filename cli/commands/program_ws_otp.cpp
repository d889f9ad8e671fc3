#include <algorithm>

#include <fmt/core.h>

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/base/ascii.hpp"
#include "core/operations/waveform.hpp"
#include "core/text/values.hpp"

namespace epd::cli {

namespace {

std::optional<SetVcomOptions> set_vcom_from(const Request& request) {
    const Arguments& arguments = request.arguments;
    const bool sensed = to_lower(trim(arguments.text("vcom").value_or(""))) == "sensed";
    for (const Option& option : sensing_limit_options()) {
        const bool needs_sensing = option.name == "seconds";
        if (arguments.has(option.name) && (needs_sensing ? !sensed : !arguments.has("vcom"))) {
            throw invalid(fmt::format("--{} is for sensing the VCOM of the sets", option.name),
                          "add --vcom sensed, or leave it out");
        }
    }
    if (!arguments.has("vcom")) {
        return std::nullopt;
    }
    SetVcomOptions options{.sense = sensing_limits_from(request)};
    try {
        options.volts = sensed ? std::nullopt : arguments.volts("vcom");
    } catch (const Error& error) {
        throw invalid(error.what(), "give 'sensed', or signed volts such as -1.8");
    }
    return options;
}

Operation make_program_ws_otp(const Request& request) {
    request.setup.require(Feature::waveform_burn);
    return program_waveform(request.setup, {.image = *image_from(request, "file"),
                                            .vcom = set_vcom_from(request),
                                            .expected_crc = request.arguments.hex("expect-crc"),
                                            .spare = request.arguments.has("spare"),
                                            .burn = burn_options(request.arguments)});
}

}  // namespace

Command program_ws_otp_command() {
    std::vector<Option> options{
        {"file", "FILE", "a bank, or a whole OTP image such as read-otp or ws build writes",
         Option::Kind::argument},
        array_option,
        mode2_sets_option,
        ping_pong_option,
        {"vcom", "VOLTS",
         "put this VCOM into the sets, where they hold one; or 'sensed', for each panel's own"},
    };
    std::ranges::copy(sensing_limit_options(), std::back_inserter(options));
    options.push_back(expect_crc_option);
    options.push_back(
        {"spare", "", "SSD1607: if the default bank is used, burn the spare, which is the last"});
    return {
        .name = "program-ws-otp",
        .summary = "Burn the waveform sets, their temperature ranges and their display modes",
        .examples = {"--panel gdey0213b74 --fixture ft232h program-ws-otp bank.toml --dry-run",
                     "--panel gdey0213b74 --fixture ft232h program-ws-otp bank.toml --vcom sensed --min -2.5 "
                     "--max -1.0 --yes"},
        .options = with_burn_options(options),
        .operation = make_program_ws_otp};
}

}  // namespace epd::cli
