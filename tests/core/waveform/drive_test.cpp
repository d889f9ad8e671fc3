#include "core/text/toml.hpp"
#include "core/waveform/frame_rate.hpp"
#include "core/waveform/voltages.hpp"
#include "tests/core/waveform/support.hpp"

namespace epd::test {
namespace {

struct RateRow {
    std::uint32_t hertz;
    std::uint8_t dummy_lines;
    std::uint8_t line_width;
};

void check_rates(std::string_view name, int gates, const std::vector<RateRow>& rows) {
    for (const RateRow& row : rows) {
        CAPTURE(name, gates, row.hertz);
        const FrameTiming timing{row.dummy_lines, row.line_width};
        CHECK(frame_timing(chip_named(name), gates, Hertz{row.hertz}) == timing);
        const double rate = frame_rate_hz(chip_named(name), gates, timing).value();
        CHECK(rate >= row.hertz);
        CHECK(rate < row.hertz * 1.01);
    }
}

DriveRegisters drive(std::string_view chip, const std::string& keys, DriveRegisters inherited = {},
                     int gates = 0) {
    return read_drive_registers(TomlTable::parse("format = 1\n" + keys, "p.toml"), chip_named(chip), gates,
                                std::move(inherited));
}

/// As a command log would show it: "03=17 04=41A832".
std::string commands(const DriveRegisters& registers) {
    std::string text;
    for (const auto& [op, data] : registers) {
        text += fmt::format("{}{:02X}={}", text.empty() ? "" : " ", low_byte(op), to_hex(data));
    }
    return text;
}

}  // namespace

TEST_CASE("frame rates give every row of the datasheets' tables") {
    check_rates(
        "ssd1675a", 296,
        {{15, 0x7D, 0x0E},  {20, 0x14, 0x0E},  {25, 0x2A, 0x0D},  {30, 0x52, 0x0C},  {35, 0x1C, 0x0C},
         {40, 0x47, 0x0B},  {45, 0x1E, 0x0B},  {50, 0x30, 0x0A},  {55, 0x11, 0x0A},  {60, 0x25, 0x09},
         {65, 0x0B, 0x09},  {70, 0x2C, 0x08},  {75, 0x15, 0x08},  {80, 0x01, 0x08},  {85, 0x1E, 0x07},
         {90, 0x0C, 0x07},  {95, 0x36, 0x06},  {100, 0x25, 0x06}, {105, 0x15, 0x06}, {110, 0x07, 0x06},
         {115, 0x26, 0x05}, {120, 0x18, 0x05}, {125, 0x0B, 0x05}, {135, 0x28, 0x04}, {140, 0x1C, 0x04},
         {145, 0x11, 0x04}, {150, 0x07, 0x04}, {155, 0x2B, 0x03}, {160, 0x20, 0x03}, {165, 0x16, 0x03},
         {170, 0x0D, 0x03}, {175, 0x04, 0x03}, {180, 0x33, 0x02}, {185, 0x29, 0x02}, {190, 0x20, 0x02},
         {195, 0x18, 0x02}, {200, 0x10, 0x02}});
    check_rates(
        "ssd1675a", 152,
        {{25, 0x65, 0x0E},  {30, 0x3A, 0x0E},  {35, 0x1C, 0x0E},  {40, 0x06, 0x0E},  {45, 0x24, 0x0D},
         {50, 0x11, 0x0D},  {55, 0x02, 0x0D},  {60, 0x25, 0x0C},  {65, 0x16, 0x0C},  {70, 0x0A, 0x0C},
         {75, 0x2C, 0x0B},  {80, 0x1F, 0x0B},  {85, 0x15, 0x0B},  {90, 0x0B, 0x0B},  {95, 0x02, 0x0B},
         {100, 0x14, 0x0A}, {105, 0x0C, 0x0A}, {110, 0x04, 0x0A}, {115, 0x15, 0x09}, {120, 0x0E, 0x09},
         {125, 0x08, 0x09}, {130, 0x01, 0x09}, {135, 0x18, 0x08}, {145, 0x0C, 0x08}, {150, 0x06, 0x08},
         {155, 0x01, 0x08}, {160, 0x15, 0x07}, {165, 0x10, 0x07}, {170, 0x0B, 0x07}, {175, 0x06, 0x07},
         {180, 0x02, 0x07}, {185, 0x1C, 0x06}, {190, 0x17, 0x06}, {195, 0x12, 0x06}, {200, 0x0E, 0x06}});
    check_rates(
        "ssd1619a", 300,
        {{15, 0x79, 0x0E},  {20, 0x10, 0x0E},  {25, 0x26, 0x0D},  {30, 0x4E, 0x0C},  {35, 0x18, 0x0C},
         {40, 0x43, 0x0B},  {45, 0x1A, 0x0B},  {50, 0x2C, 0x0A},  {55, 0x0D, 0x0A},  {60, 0x21, 0x09},
         {65, 0x07, 0x09},  {70, 0x28, 0x08},  {75, 0x11, 0x08},  {80, 0x2F, 0x07},  {85, 0x1A, 0x07},
         {90, 0x08, 0x07},  {95, 0x32, 0x06},  {100, 0x21, 0x06}, {105, 0x11, 0x06}, {110, 0x03, 0x06},
         {115, 0x22, 0x05}, {120, 0x14, 0x05}, {125, 0x07, 0x05}, {135, 0x24, 0x04}, {140, 0x18, 0x04},
         {145, 0x0D, 0x04}, {150, 0x03, 0x04}, {155, 0x27, 0x03}, {160, 0x1C, 0x03}, {165, 0x12, 0x03},
         {170, 0x09, 0x03}, {175, 0x00, 0x03}, {180, 0x2F, 0x02}, {185, 0x25, 0x02}, {190, 0x1C, 0x02},
         {195, 0x14, 0x02}, {200, 0x0C, 0x02}});
    check_rates("ssd1607", 300, {{50, 22, 8}});
}

TEST_CASE("keys in volts give the datasheets' codes and the settings of real panels") {
    const auto [chip, keys, expected] = each_row<std::string, std::string, std::string>({
        {"ssd1680", "vgh = 20\nvsh1 = 15\nvsh2 = 5\nvsl = -15", "03=17 04=41A832"},
        {"ssd1680", "vgh = 10\nvsh1 = 9\nvsh2 = 2.4\nvsl = -5", "03=03 04=238E0A"},
        {"ssd1680", "vsh1 = 17\nvsh2 = 8.8\nvsl = -17\nend_option = 0x22", "04=4BCE3A 3F=22"},
        {"ssd1680", "vcom = -0.2", "2C=08"},
        {"ssd1680", "vcom = \"-3 V\"", "2C=78"},
        {"ssd1680", "vsh1 = 0x07\nvsh2 = \"0x00\"", "04=070032"},
        {"ssd1675a", "vgh = 19\nvcom = -2.125\nframe_rate_hz = 50", "03=15 2C=55 3A=30 3B=0A"},
        {"ssd1675a", "vsh2 = 5.4\ndummy_lines = 7\nline_width = 4\nvcom = -1.5",
         "04=41AC32 2C=3C 3A=07 3B=04"},
        {"ssd1619a", "vsh1 = 11.6\nvsh2 = 5.4\nvsl = -11", "04=30AC22"},
        {"ssd1607", "vcom = -3.36\ndummy_lines = 0x1A\nline_width = 8", "2C=A8 3A=1A 3B=08"},
        {"ssd1607", "vgh = 15\nvgl = -15.5\nvsh = 17", "03=01 04=0E"},
        {"ssd1607", "vgl = -18", "03=E6"},
        {"ssd1621", "", ""},
    });
    CHECK(commands(drive(chip, keys)) == expected);
}

TEST_CASE("keys go over inherited registers and the rate follows the gate lines") {
    const DriveRegisters inherited{{Op::source_voltage, {0x30, 0xAC, 0x22}}, {Op::gate_voltage, {0x15}}};
    CHECK(commands(drive("ssd1675a", "vsh2 = 5\nframe_rate_hz = 50", inherited, 152)) ==
          "03=15 04=30A822 3A=11 3B=0D");
}

TEST_CASE("a drive value that the chip cannot have is refused with its line and what would do") {
    const auto [chip, keys, message, hint] = each_row<std::string, std::string, std::string, std::string>({
        {"ssd1680", "vsh1 = 15.1", "between two steps", "15 V or 15.2 V"},
        {"ssd1680", "vsh2 = 8.9", "between two steps", "8.8 V or 9 V"},
        {"ssd1680", "vgh = 21", "out of range", "10 V to 20 V"},
        {"ssd1680", "vsl = 15", "out of range", "did you mean -15 V?"},
        {"ssd1675a", "vsl = -5", "out of range", "-17 V to -9 V"},
        {"ssd1680", "vcom = -3.025", "out of range", "-3 V to -0.2 V"},
        {"ssd1680", "frame_rate_hz = 50", "keeps its frame rate in the LUT", "FR codes"},
        {"ssd1680", "vgl = -20", "no vgl setting", "vgh, vsh1"},
        {"ssd1607", "vsh1 = 15", "no vsh1 setting", "vsh"},
        {"ssd1607", "vsh = 0x10", "out of range", "0 to 15"},
        {"ssd1607", "frame_rate_hz = 200", "cannot scan 300 gate lines", "15 to 111 Hz"},
        {"ssd1675a", "end_option = 0x22", "no end_option setting", "remove"},
        {"ssd1675a", "dummy_lines = 128", "out of range", "0 to 127"},
        {"ssd1675a", "frame_rate_hz = 50\nline_width = 4", "given too", "either"},
    });
    const Error error = error_of([&chip = chip, &keys = keys] { return drive(chip, keys); });
    CHECK(error.outcome() == Outcome::invalid);
    CHECK_THAT(error.what(), contains("p.toml:2: ") && contains(message));
    CHECK_THAT(error.hint(), contains(hint));
}

TEST_CASE("codes between the rows of a voltage table have no voltage") {
    const std::vector<Rail> rails = rails_of(chip_named("ssd1680"));
    CHECK(rails.at(0).describe(0x00) == "20 V");
    CHECK(rails.at(1).describe(0x4C) == "code 0x4C");
    CHECK(rails.at(3).describe(0x33) == "code 0x33");
    CHECK(rails_of(chip_named("ssd1675a")).at(0).describe(0x00) == "code 0x00");
    CHECK(vcom_volts(chip_named("ssd1680"), 0x36) == Millivolts{-1350});
}

}  // namespace epd::test
