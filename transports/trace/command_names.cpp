#include "transports/trace/command_names.hpp"

#include "core/chips/opcodes.hpp"

namespace epd::trace {

std::string_view command_name(std::uint8_t command) {
    // With no default, the compiler reports an opcode that has no name yet.
    // clang-format off
    switch (static_cast<Op>(command)) {
    case Op::driver_output: return "driver output";
    case Op::gate_voltage: return "gate voltage";
    case Op::source_voltage: return "source voltage";
    case Op::burn_init_code: return "burn init code";
    case Op::write_init_code: return "write init code";
    case Op::read_init_code: return "read init code";
    case Op::booster: return "booster";
    case Op::gate_start: return "gate scan start";
    case Op::deep_sleep: return "deep sleep";
    case Op::entry_mode: return "entry mode";
    case Op::soft_reset: return "soft reset";
    case Op::detect_hv: return "detect HV";
    case Op::detect_vci: return "detect VCI";
    case Op::burn_password: return "burn password";
    case Op::burn_automated: return "burn automated";
    case Op::select_sensor: return "select sensor";
    case Op::write_temperature: return "write temperature";
    case Op::read_temperature: return "read temperature";
    case Op::write_sensor: return "write sensor";
    case Op::load_temperature: return "load temperature";
    case Op::activate: return "activate";
    case Op::ram_options: return "RAM options";
    case Op::update_stages: return "update stages";
    case Op::write_bw_ram: return "write B/W RAM";
    case Op::write_red_ram: return "write red RAM";
    case Op::read_ram_ssd1607:
    case Op::read_ram: return "read RAM";
    case Op::sense_vcom: return "sense VCOM";
    case Op::sense_duration: return "sense duration";
    case Op::burn_vcom: return "burn VCOM";
    case Op::vcom_control: return "VCOM control";
    case Op::write_vcom: return "write VCOM";
    case Op::read_options: return "read options";
    case Op::read_user_id: return "read user ID";
    case Op::read_status: return "read status";
    case Op::burn_waveform: return "burn waveform";
    case Op::load_waveform_otp: return "load waveform OTP";
    case Op::write_lut: return "write LUT";
    case Op::read_lut: return "read LUT";
    case Op::calculate_crc: return "calculate CRC";
    case Op::read_crc: return "read CRC";
    case Op::burn_options: return "burn options";
    case Op::write_options: return "write options";
    case Op::write_user_id: return "write user ID";
    case Op::program_mode: return "program mode";
    case Op::dummy_lines: return "dummy lines";
    case Op::line_width: return "line width";
    case Op::border: return "border";
    case Op::end_option: return "end option";
    case Op::select_read_plane: return "select read plane";
    case Op::x_window: return "X window";
    case Op::y_window: return "Y window";
    case Op::fill_red_ram: return "fill red RAM";
    case Op::fill_bw_ram: return "fill B/W RAM";
    case Op::x_counter: return "X counter";
    case Op::y_counter: return "Y counter";
    case Op::analog_block: return "analog block";
    case Op::digital_block: return "digital block";
    }
    // clang-format on
    return {};
}

}  // namespace epd::trace
