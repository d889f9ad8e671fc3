#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/inspect.hpp"
#include "core/text/values.hpp"

namespace epd::cli {

namespace {

/// The ID as hex, as text, or both where it could be either.
std::vector<Bytes> readings_of(const std::string& typed) {
    std::vector<Bytes> ids{{typed.begin(), typed.end()}};
    try {
        // The text "000000" must not pass a blank module.
        if (Bytes hex = parse_hex(typed); !is_blank(hex) || hex.size() == user_id_size) {
            ids.push_back(std::move(hex));
        }
    } catch (const Error&) {
        // It is text, then.
    }
    std::erase_if(ids, [](const Bytes& id) { return id.empty() || id.size() > user_id_size; });
    if (ids.empty()) {
        throw invalid("'" + typed + "' is not a user ID", "give 1 to 10 bytes, as text or in hex");
    }
    for (Bytes& id : ids) {
        id.resize(user_id_size);
    }
    return ids;
}

Operation make_read_otp(const Request& request) {
    const Arguments& arguments = request.arguments;
    return read_otp(
        request.setup,
        {.output = arguments.path("output"),
         .expected_ids = arguments.parsed("expect-user-id", readings_of).value_or(std::vector<Bytes>{}),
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
        .options = {{"output", "FILE",
                     "write the waveform image there: binary, or Intel HEX when the name ends in .hex"},
                    {"compare", "FILE", "fail unless the waveform is this bank or image"},
                    array_option,
                    {"any-vcom", "",
                     "accept the bank with any VCOM in its sets; --min and --max then judge the VCOM in use"},
                    expect_crc_option,
                    {"expect-user-id", "ID", "fail unless the user ID is this, as text or in hex"},
                    {"min", "VOLTS", "fail if the stored VCOM is more negative than this"},
                    {"max", "VOLTS", "fail if the stored VCOM is less negative than this"}},
        .operation = make_read_otp};
}

}  // namespace epd::cli
