#pragma once

#include "cli/command.hpp"

// One function a subcommand, each in the file of its name.

namespace epd::cli {

[[nodiscard]] Command adapters_command();
[[nodiscard]] Command crc_command();
[[nodiscard]] Command detect_hv_command();
[[nodiscard]] Command detect_vci_command();
[[nodiscard]] Command doctor_command();
[[nodiscard]] Command draw_command();
[[nodiscard]] Command generate_command();
[[nodiscard]] Command identify_command();
[[nodiscard]] Command init_command();
[[nodiscard]] Command panels_command();
[[nodiscard]] Command program_init_otp_command();
[[nodiscard]] Command program_user_id_command();
[[nodiscard]] Command program_vcom_otp_command();
[[nodiscard]] Command program_ws_otp_command();
[[nodiscard]] Command ram_test_command();
[[nodiscard]] Command raw_command();
[[nodiscard]] Command read_lut_command();
[[nodiscard]] Command read_otp_command();
[[nodiscard]] Command report_command();
[[nodiscard]] Command run_command();
[[nodiscard]] Command sleep_command();
[[nodiscard]] Command status_command();
[[nodiscard]] Command sync_command();
[[nodiscard]] Command temperature_command();
[[nodiscard]] Command vcom_sense_command();
[[nodiscard]] Command ws_build_command();
[[nodiscard]] Command ws_show_command();

}  // namespace epd::cli
