#include "core/operations/program_user_id.hpp"

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/otp/user_id.hpp"
#include "core/text/values.hpp"

namespace epd::cli {

namespace {

std::optional<Bytes> fixed_id(const Arguments& arguments) {
    arguments.allow_one_of({"text", "hex"});
    if (arguments.has("text")) {
        return arguments.parsed("text", user_id_from_text);
    }
    return arguments.parsed("hex", [](std::string_view hex) { return user_id_from_bytes(parse_hex(hex)); });
}

std::optional<std::uint64_t> mode_2_sets(const Request& request) {
    if (request.arguments.has("mode2-sets")) {
        request.setup.require(Feature::display_modes);
    }
    return mode_2_sets_from(request.arguments, request.setup.chip());
}

Operation make_program_user_id(const Request& request) {
    const Arguments& arguments = request.arguments;
    return program_user_id(request.setup,
                           {.user_id = request.id_from_job ? std::nullopt : fixed_id(arguments),
                            .id_from_job = request.id_from_job,
                            .version = arguments.parsed("waveform-version", parse_version),
                            .mode_2_sets = mode_2_sets(request),
                            .ping_pong = arguments.choice<PingPong>("ping-pong", ping_pong_names),
                            .burn = burn_options(arguments)});
}

}  // namespace

Command program_user_id_command() {
    return {.name = "program-user-id",
            .summary = "Burn the user ID, the waveform version and the display-mode bits",
            .examples = {"--panel gdey0213b74 --fixture ft232h program-user-id --text L7000001 --yes"},
            .options = with_burn_options({
                {"text", "TEXT", "the ID as up to 10 bytes of text, padded with 00"},
                {"hex", "HEX", "the ID as up to 10 bytes in hex, padded with 00"},
                {"waveform-version", "HEX",
                 "4 bytes; 2 on SSD1675A and SSD1619A, and one digit on SSD1607 and SSD1608"},
                {"mode2-sets", "LIST", "the waveform sets that serve partial updates, such as 8-15"},
                {"ping-pong", "mode1|mode2|both", "swap the two RAMs after each update in that display mode"},
            }),
            .operation = make_program_user_id};
}

}  // namespace epd::cli
