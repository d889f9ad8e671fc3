#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/program_user_id.hpp"

namespace epd::cli {

namespace {

Operation make_program_init_otp(const Request& request) {
    request.setup.require(Feature::init_code);
    const auto code = request.arguments.hex("hex");
    if (!code) {
        throw invalid("there is nothing to burn", "give the four bytes with --hex");
    }
    return program_init_code(request.setup, *code, burn_options(request.arguments));
}

}  // namespace

Command program_init_otp_command() {
    return {
        .name = "program-init-otp",
        .summary = "Burn the four initial-code bytes",
        .examples = {"--panel ssd1680 --fixture ft232h program-init-otp --hex 01020304 --dry-run"},
        .options = with_burn_options({{"hex", "HEX", "the four bytes, from the vendor's application note"}}),
        .operation = make_program_init_otp};
}

}  // namespace epd::cli
