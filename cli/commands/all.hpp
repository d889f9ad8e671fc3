#pragma once

#include <array>
#include <memory>

#include "cli/command.hpp"

// Every subcommand.

namespace epd::cli {

[[nodiscard]] std::unique_ptr<Command> adapters_command();
[[nodiscard]] std::unique_ptr<Command> crc_command();
[[nodiscard]] std::unique_ptr<Command> detect_hv_command();
[[nodiscard]] std::unique_ptr<Command> detect_vci_command();
[[nodiscard]] std::unique_ptr<Command> doctor_command();
[[nodiscard]] std::unique_ptr<Command> draw_command();
[[nodiscard]] std::unique_ptr<Command> generate_command();
[[nodiscard]] std::unique_ptr<Command> identify_command();
[[nodiscard]] std::unique_ptr<Command> init_command();
[[nodiscard]] std::unique_ptr<Command> panels_command();
[[nodiscard]] std::unique_ptr<Command> program_init_otp_command();
[[nodiscard]] std::unique_ptr<Command> program_user_id_command();
[[nodiscard]] std::unique_ptr<Command> program_vcom_otp_command();
[[nodiscard]] std::unique_ptr<Command> program_ws_otp_command();
[[nodiscard]] std::unique_ptr<Command> ram_test_command();
[[nodiscard]] std::unique_ptr<Command> raw_command();
[[nodiscard]] std::unique_ptr<Command> read_lut_command();
[[nodiscard]] std::unique_ptr<Command> read_otp_command();
[[nodiscard]] std::unique_ptr<Command> report_command();
[[nodiscard]] std::unique_ptr<Command> run_command();
[[nodiscard]] std::unique_ptr<Command> sleep_command();
[[nodiscard]] std::unique_ptr<Command> status_command();
[[nodiscard]] std::unique_ptr<Command> sync_command();
[[nodiscard]] std::unique_ptr<Command> temperature_command();
[[nodiscard]] std::unique_ptr<Command> vcom_sense_command();
[[nodiscard]] std::unique_ptr<Command> ws_build_command();
[[nodiscard]] std::unique_ptr<Command> ws_show_command();

/// In the order that help lists them.
inline constexpr std::array command_makers{
    // clang-format off
    run_command,
    report_command,
    sync_command,
    doctor_command,
    identify_command,
    status_command,
    init_command,
    draw_command,
    program_ws_otp_command,
    program_vcom_otp_command,
    program_user_id_command,
    program_init_otp_command,
    read_otp_command,
    read_lut_command,
    crc_command,
    vcom_sense_command,
    detect_vci_command,
    detect_hv_command,
    ram_test_command,
    temperature_command,
    sleep_command,
    raw_command,
    ws_build_command,
    ws_show_command,
    adapters_command,
    panels_command,
    generate_command,
    // clang-format on
};

}  // namespace epd::cli
