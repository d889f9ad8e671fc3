#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"

namespace epd::cli {

namespace {

Operation make_program_vcom_otp(const Request& request) {
    const Arguments& arguments = request.arguments;
    return program_vcom(request.setup, {.sense = sensing_from(request),
                                        .volts = arguments.volts("volts"),
                                        .spare = arguments.has("spare"),
                                        .burn = burn_options(arguments)});
}

}  // namespace

Command program_vcom_otp_command() {
    std::vector<Option> options = sensing_options();
    options.push_back({"volts", "VOLTS", "burn this value, such as -1.8, in place of sensing"});
    options.push_back({"spare", "", "if the default slot is used, burn the spare, which is the last"});
    return {
        .name = "program-vcom-otp",
        .summary = "Sense VCOM, or take a fixed value, and burn it",
        .examples = {"--panel gdey0213b74 --fixture ft232h program-vcom-otp --min -2.5 --max -1.0 --dry-run",
                     "--panel gdey0213b74 --fixture ft232h program-vcom-otp --volts -1.8 --yes"},
        .options = with_burn_options(options),
        .operation = make_program_vcom_otp};
}

}  // namespace epd::cli
