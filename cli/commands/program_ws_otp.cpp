#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/waveform.hpp"

namespace epd::cli {

namespace {

Operation make_program_ws_otp(const Request& request) {
    request.setup.require(Feature::waveform_burn);
    return program_waveform(request.setup, {.image = *image_from(request, "file"),
                                            .spare = request.arguments.has("spare"),
                                            .burn = burn_options(request.arguments)});
}

}  // namespace

Command program_ws_otp_command() {
    return {.name = "program-ws-otp",
            .summary = "Burn the waveform sets and their temperature ranges",
            .examples = {"--panel gdey0213b74 --fixture ft232h program-ws-otp bank.toml --dry-run",
                         "--panel gdey0213b74 --fixture ft232h program-ws-otp bank.toml --yes"},
            .options = with_burn_options({
                {"file", "FILE", "a bank, or a whole OTP image such as read-otp or ws build writes",
                 Option::Kind::argument},
                array_option,
                {"spare", "", "SSD1607: if the default bank is used, burn the spare, which is the last"},
            }),
            .operation = make_program_ws_otp};
}

}  // namespace epd::cli
