// The commands that burn a module's waveform, user ID and initial code. VCOM is in vcom.cpp.

#include <memory>

#include <fmt/core.h>

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/base/ascii.hpp"
#include "core/operations/program_user_id.hpp"
#include "core/operations/waveform.hpp"
#include "core/otp/user_id.hpp"
#include "core/text/values.hpp"

namespace epd::cli {
namespace {

struct ProgramWsOtpCommand : BurningCommand {
    ProgramWsOtpCommand()
        : BurningCommand(
              {.name = "program-ws-otp",
               .summary = "Burn the waveform sets, their temperature ranges and their display modes",
               .examples = {
                   "--panel gdey0213b74 --fixture ft232h program-ws-otp bank.toml --dry-run",
                   "--panel gdey0213b74 --fixture ft232h program-ws-otp bank.toml --vcom sensed --min -2.5 "
                   "--max -1.0 --yes"}}) {}

    ImageOptions image{*this,
                       {"file", "FILE", "a bank, or a whole OTP image such as read-otp or ws build writes",
                        OptionKind::argument, FileUse::input}};
    VoltsOption vcom{*this,
                     {"vcom", "VOLTS",
                      "put this VCOM into the sets, where they hold one; or 'sensed', for each panel's own"}};
    SensingOptions sensing{*this};
    HexOption expect_crc{*this, expect_crc_option};
    FlagOption spare{*this, "spare",
                     "SSD1607: if the default bank is used, burn the spare, which is the last"};

    Operation operation(const Request& request) const override {
        request.setup.require(Feature::waveform_burn);
        return program_waveform(request.setup, {.image = *image.load(request),
                                                .vcom = set_vcom(request.setup),
                                                .expected_crc = expect_crc.get(),
                                                .spare = spare.given(),
                                                .burn = burn_options(request)});
    }

    WaveformUse waveform_use() override { return {.burned_modes = &image.modes}; }

    [[nodiscard]] std::optional<SetVcomOptions> set_vcom(const Setup& setup) const {
        const bool sensed = to_lower(trim(vcom.text().value_or(""))) == "sensed";
        for (const Option* option : OptionList{&sensing.seconds, &sensing.min, &sensing.max}) {
            const bool needs_sensing = option == &sensing.seconds;
            if (option->given() && (needs_sensing ? !sensed : !vcom.given())) {
                throw invalid(fmt::format("--{} is for sensing the VCOM of the sets", option->spec().name),
                              "add --vcom sensed, or leave it out");
            }
        }
        if (!vcom.given()) {
            return std::nullopt;
        }
        SetVcomOptions wanted{.sense = sensing.get(setup)};
        try {
            wanted.volts = sensed ? std::nullopt : vcom.get();
        } catch (const Error& error) {
            throw invalid(error.what(), "give 'sensed', or signed volts such as -1.8");
        }
        return wanted;
    }
};

Bytes parse_hex_id(const std::string& typed) {
    return user_id_from_bytes(parse_hex(typed));
}

struct ProgramUserIdCommand : BurningCommand {
    ProgramUserIdCommand()
        : BurningCommand(
              {.name = "program-user-id",
               .summary = "Burn the user ID, the waveform version and the display-mode bits",
               .examples = {"--panel gdey0213b74 --fixture ft232h program-user-id --text L7000001 --yes"}}) {}

    ValueOption<Bytes> text{*this,
                            {.name = "text",
                             .value = "TEXT",
                             .help = "the ID as up to 10 bytes of text, padded with 00",
                             .use = ValueUse::burned_as_text},
                            user_id_from_text,
                            JobForm::string};
    HexOption hex{*this,
                  {.name = "hex",
                   .value = "HEX",
                   .help = "the ID as up to 10 bytes in hex, padded with 00",
                   .use = ValueUse::burned},
                  parse_hex_id};
    HexOption waveform_version{
        *this,
        {.name = "waveform-version",
         .value = "HEX",
         .help = "4 bytes; 2 on SSD1675A and SSD1619A, and one digit on SSD1607 and SSD1608",
         .use = ValueUse::burned},
        parse_version};
    SetsOption mode2_sets{
        *this, {"mode2-sets", "LIST", "the waveform sets that serve partial updates, such as 8-15"}};
    ChoiceOption<PingPong> ping_pong{
        *this,
        {"ping-pong", "mode1|mode2|both", "swap the two RAMs after each update in that display mode"},
        ping_pong_names};

    Operation operation(const Request& request) const override {
        return program_user_id(request.setup, {.user_id = request.id_from_job ? std::nullopt : fixed_id(),
                                               .id_from_job = request.id_from_job,
                                               .version = waveform_version.get(),
                                               .mode_2_sets = partial_sets(request.setup),
                                               .ping_pong = ping_pong.get(),
                                               .burn = burn_options(request)});
    }

    [[nodiscard]] std::optional<Bytes> fixed_id() const {
        allow_one_of({&text, &hex});
        return text.given() ? text.get() : hex.get();
    }

    [[nodiscard]] std::optional<std::uint64_t> partial_sets(const Setup& setup) const {
        if (mode2_sets.given()) {
            setup.require(Feature::display_modes);
        }
        return mode2_sets.get(setup.chip());
    }
};

struct ProgramInitOtpCommand : BurningCommand {
    ProgramInitOtpCommand()
        : BurningCommand(
              {.name = "program-init-otp",
               .summary = "Burn the four initial-code bytes",
               .examples = {"--panel ssd1680 --fixture ft232h program-init-otp --hex 01020304 --dry-run"}}) {}

    HexOption hex{*this,
                  {.name = "hex",
                   .value = "HEX",
                   .help = "the four bytes, from the vendor's application note",
                   .use = ValueUse::burned}};

    Operation operation(const Request& request) const override {
        request.setup.require(Feature::init_code);
        const auto code = hex.get();
        if (!code) {
            throw invalid("there is nothing to burn", "give the four bytes with --hex");
        }
        return program_init_code(request.setup, *code, burn_options(request));
    }
};

}  // namespace

std::unique_ptr<Command> program_ws_otp_command() {
    return std::make_unique<ProgramWsOtpCommand>();
}

std::unique_ptr<Command> program_user_id_command() {
    return std::make_unique<ProgramUserIdCommand>();
}

std::unique_ptr<Command> program_init_otp_command() {
    return std::make_unique<ProgramInitOtpCommand>();
}

}  // namespace epd::cli
