#include "core/operations/read_otp.hpp"

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"

namespace epd::cli {

namespace {

Regex id_pattern(const std::string& typed) {
    return {typed, "the user ID pattern", "L7[0-9]{6}"};
}

Operation make_read_otp(const Request& request) {
    const Arguments& arguments = request.arguments;
    return read_otp(request.setup,
                    {.output = arguments.path("output"),
                     .expected_id = arguments.parsed(
                         "expect-user-id", [](const std::string& typed) { return ExpectedId(typed); }),
                     .id_pattern = arguments.parsed("user-id-pattern", id_pattern),
                     .expected_version = arguments.parsed("expect-version", parse_version),
                     .compare = image_from(request, "compare"),
                     .any_vcom = arguments.has("any-vcom"),
                     .expected_crc = arguments.hex("expect-crc"),
                     .min = arguments.volts("min"),
                     .max = arguments.volts("max")});
}

}  // namespace

Command read_otp_command() {
    return {
        .name = "read-otp",
        .summary = "Read the OTP, and check it against what a good unit holds",
        .examples =
            {"--panel gdey0213b74 --fixture ft232h read-otp --output golden.bin",
             "--panel gdey0213b74 --fixture ft232h read-otp --compare bank.toml --expect-user-id L7000001"},
        .options =
            {{"output", "FILE",
              "write the waveform there: a bank with its display modes (.toml), Intel HEX (.hex) or binary"},
             {"compare", "FILE", "fail unless the waveform is this bank or image"},
             array_option,
             mode2_sets_option,
             ping_pong_option,
             {"any-vcom", "",
              "accept the bank with any VCOM in its sets; --min and --max then judge the VCOM in use"},
             expect_crc_option,
             {"expect-user-id", "ID",
              "fail unless the user ID is this: text, hex, or a template as in a job"},
             {"user-id-pattern", "REGEX", "fail unless the whole user ID matches this"},
             {"expect-version", "HEX", "fail unless the waveform version is this"},
             {"min", "VOLTS", "fail if the stored VCOM is more negative than this"},
             {"max", "VOLTS", "fail if the stored VCOM is less negative than this"},
             pair_chip_option},
        .operation = [](const Request& request) { return with_pair_chip(request, make_read_otp(request)); },
        .finds_chip = true};
}

}  // namespace epd::cli
