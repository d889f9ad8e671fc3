#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/read_otp.hpp"

namespace epd::cli {

Command crc_command() {
    return {.name = "crc",
            .summary = "Read the chip's own CRC of its waveform OTP",
            .examples = {"--panel gdey0213b74 --fixture ft232h crc"},
            .options = {{"expect", "HEX", "fail unless it is this value, taken from a golden unit"},
                        pair_chip_option},
            .operation = [](const Request& request) {
                return with_pair_chip(request, crc(request.setup, request.arguments.hex("expect")));
            }};
}

}  // namespace epd::cli
