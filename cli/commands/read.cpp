// The commands that read back what a module's OTP holds.

#include <memory>

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/read_lut.hpp"
#include "core/operations/read_otp.hpp"

namespace epd::cli {
namespace {

ExpectedId parse_expected_id(const std::string& typed) {
    return ExpectedId(typed);
}

Regex parse_id_pattern(const std::string& typed) {
    return {typed, "the user ID pattern", "L7[0-9]{6}"};
}

struct ReadOtpCommand : ModuleCommand {
    ReadOtpCommand()
        : ModuleCommand({.name = "read-otp",
                         .summary = "Read the OTP, and check it against what a good unit holds",
                         .examples = {"--panel gdey0213b74 --fixture ft232h read-otp --output golden.bin",
                                      "--panel gdey0213b74 --fixture ft232h read-otp --compare bank.toml "
                                      "--expect-user-id L7000001"},
                         .finds_chip = true}) {}

    PathOption output{
        *this,
        {.name = "output",
         .value = "FILE",
         .help =
             "write the waveform there: a bank with its display modes (.toml), Intel HEX (.hex) or binary",
         .file = FileUse::output}};
    ImageOptions compare{*this,
                         {.name = "compare",
                          .value = "FILE",
                          .help = "fail unless the waveform is this bank or image",
                          .file = FileUse::input}};
    FlagOption any_vcom{
        *this, "any-vcom",
        "accept the bank with any VCOM in its sets; --min and --max then judge the VCOM in use"};
    HexOption expect_crc{*this, expect_crc_option};
    ValueOption<ExpectedId> expect_user_id{
        *this,
        {"expect-user-id", "ID", "fail unless the user ID is this: text, hex, or a template as in a job"},
        parse_expected_id,
        JobForm::string};
    ValueOption<Regex> user_id_pattern{
        *this,
        {"user-id-pattern", "REGEX", "fail unless the whole user ID matches this"},
        parse_id_pattern,
        JobForm::string};
    HexOption expect_version{
        *this, {"expect-version", "HEX", "fail unless the waveform version is this"}, parse_version};
    VoltsOption min{*this, {"min", "VOLTS", "fail if the stored VCOM is more negative than this"}};
    VoltsOption max{*this, {"max", "VOLTS", "fail if the stored VCOM is less negative than this"}};
    PairChipOption pair_chip{*this};

    Operation operation(const Request& request) const override {
        return pair_chip.apply_to(request.setup,
                                  read_otp(request.setup, {.output = output.get(),
                                                           .expected_id = expect_user_id.get(),
                                                           .id_pattern = user_id_pattern.get(),
                                                           .expected_version = expect_version.get(),
                                                           .compare = compare.load(request),
                                                           .any_vcom = any_vcom.given(),
                                                           .expected_crc = expect_crc.get(),
                                                           .min = min.get(),
                                                           .max = max.get()}));
    }

    void complete(Step& step) const override { step.output = output.get(); }
};

struct ReadLutCommand : ModuleCommand {
    ReadLutCommand()
        : ModuleCommand(
              {.name = "read-lut",
               .summary = "Read the LUT that the module loads at a temperature",
               .examples = {"--panel gdey0213b74 --fixture ft232h read-lut --at 23 --output loaded.bin"}}) {}

    CelsiusOption at{*this, {"at", "CELSIUS", "the temperature (default: what the profile's sensor says)"}};
    FlagOption partial{*this, "partial", "the LUT of display mode 2"};
    PathOption output{*this,
                      {.name = "output",
                       .value = "FILE",
                       .help = "write it there, for --lut: binary, or Intel HEX when the name ends in .hex",
                       .file = FileUse::output}};

    Operation operation(const Request& request) const override {
        return read_lut(request.setup, {.at = at.get(),
                                        .mode = partial.given() ? DisplayMode::partial : DisplayMode::full,
                                        .output = output.get()});
    }

    void complete(Step& step) const override { step.output = output.get(); }
};

struct CrcCommand : ModuleCommand {
    CrcCommand()
        : ModuleCommand({.name = "crc",
                         .summary = "Read the chip's own CRC of its waveform OTP",
                         .examples = {"--panel gdey0213b74 --fixture ft232h crc"}}) {}

    HexOption expect{*this, {"expect", "HEX", "fail unless it is this value, taken from a golden unit"}};
    PairChipOption pair_chip{*this};

    Operation operation(const Request& request) const override {
        return pair_chip.apply_to(request.setup, crc(request.setup, expect.get()));
    }
};

}  // namespace

std::unique_ptr<Command> read_otp_command() {
    return std::make_unique<ReadOtpCommand>();
}

std::unique_ptr<Command> read_lut_command() {
    return std::make_unique<ReadLutCommand>();
}

std::unique_ptr<Command> crc_command() {
    return std::make_unique<CrcCommand>();
}

}  // namespace epd::cli
