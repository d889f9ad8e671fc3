#pragma once

#include <cstdint>

#include "core/base/bytes.hpp"

namespace epd {

/// Commands of the pixel controllers: table 7-1 of SSD1680 rev 0.14, SSD1675A rev 0.10 and SSD1619A rev 0.10,
/// table 8-1 of SSD1607 rev 0.20, and their successors'. No chip has them all.
enum class Op : std::uint8_t {
    driver_output = 0x01,
    gate_voltage = 0x03,
    source_voltage = 0x04,
    burn_init_code = 0x08,
    write_init_code = 0x09,
    read_init_code = 0x0A,
    booster = 0x0C,
    gate_start = 0x0F,
    deep_sleep = 0x10,
    entry_mode = 0x11,
    soft_reset = 0x12,
    detect_hv = 0x14,
    detect_vci = 0x15,
    burn_password = 0x16,
    burn_automated = 0x17,
    select_sensor = 0x18,
    write_temperature = 0x1A,
    read_temperature = 0x1B,
    write_sensor = 0x1C,
    load_temperature = 0x1D,
    activate = 0x20,
    ram_options = 0x21,
    update_stages = 0x22,
    write_bw_ram = 0x24,
    read_ram_ssd1607 = 0x25,
    write_red_ram = 0x26,
    read_ram = 0x27,
    sense_vcom = 0x28,
    sense_duration = 0x29,
    burn_vcom = 0x2A,
    vcom_control = 0x2B,
    write_vcom = 0x2C,
    read_options = 0x2D,
    read_user_id = 0x2E,
    read_status = 0x2F,
    burn_waveform = 0x30,
    load_waveform_otp = 0x31,
    write_lut = 0x32,
    read_lut = 0x33,
    calculate_crc = 0x34,
    read_crc = 0x35,
    burn_options = 0x36,
    write_options = 0x37,
    write_user_id = 0x38,
    program_mode = 0x39,
    dummy_lines = 0x3A,
    line_width = 0x3B,
    border = 0x3C,
    end_option = 0x3F,
    select_read_plane = 0x41,
    x_window = 0x44,
    y_window = 0x45,
    fill_red_ram = 0x46,
    fill_bw_ram = 0x47,
    x_counter = 0x4E,
    y_counter = 0x4F,
    analog_block = 0x74,
    digital_block = 0x7E,
};

/// The bits of 0x22, which 0x20 carries out from the highest down.
namespace stage {
inline constexpr std::uint8_t clock_on = 0x80;
inline constexpr std::uint8_t analog_on = 0x40;
inline constexpr std::uint8_t load_temperature = 0x20;
inline constexpr std::uint8_t load_lut = 0x10;
inline constexpr std::uint8_t mode_2 = 0x08;
inline constexpr std::uint8_t display = 0x04;
inline constexpr std::uint8_t analog_off = 0x02;
inline constexpr std::uint8_t clock_off = 0x01;
/// After a reset.
inline constexpr std::uint8_t all = 0xFF;
}  // namespace stage

/// The bits of the status byte, which 0x2F reads.
namespace status_bit {
inline constexpr std::uint8_t hv_not_ready = 0x20;
inline constexpr std::uint8_t vci_low = 0x10;
inline constexpr std::uint8_t busy = 0x04;
inline constexpr std::uint8_t chip_id = 0x03;
}  // namespace status_bit

/// What the second chip of a pair on one chip select wants added to an opcode.
inline constexpr std::uint8_t second_chip_offset = 0x80;

/// A command with its parameters, as a profile or `raw` gives it.
struct Instruction {
    Op op{};
    Bytes data;
};

}  // namespace epd
