#include "core/profile/panel.hpp"

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace epd::test {
namespace {

using namespace std::chrono_literals;

Panel named(std::string_view name, const Path& base = {}) {
    InputFiles files;
    return load_panel(files, name, base);
}

/// `body` starts on line 3.
Panel extending(const std::string& parent, const std::string& body) {
    TempDir folder;
    return named(folder.write("line.toml", "format = 1\nextends = '" + parent + "'\n" + body).string());
}

/// The panel as the commands that a driver would send.
std::string summary(const Panel& panel) {
    std::string text =
        fmt::format("{} {}x{}+{} {} {}", panel.chip->name, panel.canvas.width, panel.canvas.height,
                    panel.source_offset, colours_names.at(static_cast<std::size_t>(panel.canvas.colours)),
                    panel.needs_host_waveform ? "host" : "otp");
    DriveRegisters registers = panel.drive;
    if (panel.border) {
        registers[Op::border] = {*panel.border};
    }
    if (!panel.booster.empty()) {
        registers[Op::booster] = panel.booster;
    }
    for (const Instruction& instruction : panel.extra_init) {
        registers[instruction.op] = instruction.data;
    }
    for (const auto& [op, data] : registers) {
        text += fmt::format(" {:02X}={}", low_byte(op), to_hex(data));
    }
    return text;
}

}  // namespace

TEST_CASE("the shipped profiles hold the settings that are known to work") {
    const std::map<std::string_view, std::string> expected{
        {"gdey0213b74", "ssd1680 122x250+8 bw otp 3C=05"},
        {"gdey0213z98", "ssd1680 122x250+8 bwr otp 3C=05"},
        {"gdem029t94", "ssd1680 128x296+8 bw otp 3C=05"},
        {"gdem029c90", "ssd1680 128x296+8 bwy otp 3C=05"},
        {"waveshare-2in66b", "ssd1680 152x296+8 bwr otp"},
        {"gdey027t91", "ssd1680 176x264+0 bw otp"},
        {"gdeh0213b72", "ssd1675a 122x250+0 bw otp 03=15 04=41A832 2C=55 3A=30 3B=0A 3C=03"},
        {"inky-phat", "ssd1675a 104x212+0 bwr host 03=17 04=41AC32 2C=3C 3A=07 3B=04 3C=31"},
        {"gdeh042z96", "ssd1619a 400x300+0 bwr otp 0C=8B9C960F 2B=0463 3C=01"},
        {"inky-what", "ssd1619a 400x300+0 bwr host 03=17 04=30AC22 2C=3C 3A=07 3B=04 3C=31"},
        {"gdep015oc1", "ssd1607 200x200+0 bw host 0C=D7D69D 2C=A8 3A=1A 3B=08"},
        {"ssd1680", "ssd1680 176x296+0 bwr otp"},
        {"ssd1675a", "ssd1675a 160x296+0 bwr otp"},
        {"ssd1619a", "ssd1619a 400x300+0 bwr otp"},
        {"ssd1607", "ssd1607 200x300+0 bw otp"},
        {"ssd1621", "ssd1621 93x1+0 bw otp"},
    };
    for (const auto& [name, settings] : expected) {
        CHECK(summary(named(name)) == settings);
    }
    for (const std::string_view name : shipped_panel_names()) {
        const Panel panel = named(name);
        CHECK(panel.name == name);
        CHECK_FALSE(panel.description.empty());
        CHECK((panel.first_width == panel.canvas.width) == (panel.chips == 1));
        CHECK(panel.vcom_limits.min == panel.chip->vcom.lowest);
        CHECK(panel.vcom_limits.max == panel.chip->vcom.highest);
        CHECK(panel.temperature.sensor ==
              (panel.chip->has_internal_sensor ? Sensor::internal : Sensor::external));
    }
}

TEST_CASE("a name is a shipped profile unless it looks like a file or is one") {
    TempDir folder;
    folder.write("mine.toml", "format = 1\nchip = 'SSD1607'");
    folder.write("ssd1680", "format = 1\nchip = 'ssd1619a'");
    create_directory(folder / "ssd1621");
    const auto refusal = [&](const char* name) {
        return error_of([&] { return named(name, folder.path()); });
    };
    CHECK(named("GDEY0213B74").name == "gdey0213b74");
    CHECK(named("mine.toml", folder.path()).name == "mine");
    CHECK(named("ssd1680", folder.path()).chip->name == "ssd1619a");
    CHECK(named("ssd1621", folder.path()).chip->name == "ssd1621");
    CHECK_THAT(refusal("gdey0213b47").hint(), contains("'gdey0213b74'"));
    CHECK_THAT(refusal("mine").hint(), contains("'mine.toml'"));
    CHECK_THAT(refusal("ssd1607.toml").what(), contains("no such file"));
    CHECK_THAT(refusal("./ssd1607").what(), contains("no such file"));
}

TEST_CASE("a profile changes only what it names in the one that it extends") {
    const Panel panel =
        extending("inky-phat",
                  "vcom_min = -2.5\nvcom_max = '−1,0 V'\nvsl = -11\nmirror_y = true\ntemperature_c = 20\n"
                  "burn_timeout_ms = 5000\nbefore_burn = ['39=03']\nafter_burn = ['39 00']");
    CHECK(panel.name == "line");
    CHECK(summary(panel) == "ssd1675a 104x212+0 bwr host 03=17 04=41AC22 2C=3C 3A=07 3B=04 3C=31");
    CHECK(panel.vcom_limits.min.value == -2500);
    CHECK(panel.vcom_limits.max.value == -1000);
    CHECK((panel.mirror_y && !panel.mirror_x));
    CHECK(panel.temperature.sensor == Sensor::forced);
    CHECK(panel.temperature.forced.celsius() == 20);
    CHECK(panel.burn_timeout == 5s);
    CHECK(panel.before_burn.at(0).data == Bytes{0x03});
    CHECK(panel.after_burn.at(0).op == Op::program_mode);
    CHECK(extending("gdey0213b74", "temperature_c = 5").temperature.sensor == Sensor::forced);
}

TEST_CASE("each file's paths resolve against that file and all are remembered") {
    TempDir folder;
    folder.write("base/lut.bin", Bytes(70, 0x11));
    folder.write("base/a.toml", "format = 1\nextends = 'inky-what'\nlut = 'lut.bin'");
    folder.write("b.toml", "format = 1\nextends = 'base/a.toml'\nname = 'Lot 7'\nvgh = 19");
    InputFiles files;
    const Panel panel = load_panel(files, "b.toml", folder.path());
    CHECK(panel.name == "Lot 7");
    CHECK(to_hex(ByteView(panel.lut.value().bytes).subspan(69)) == "111530AC220704");
    CHECK(files.entries().size() == 4);
}

TEST_CASE("profiles that extend each other are refused") {
    TempDir folder;
    folder.write("a.toml", "format = 1\nextends = 'b.toml'");
    folder.write("b.toml", "format = 1\nextends = 'a.toml'");
    CHECK_THAT(error_of([&] { return named("a.toml", folder.path()); }).what(), contains("circle"));
}

TEST_CASE("a border is named or given as its byte") {
    CHECK(extending("ssd1680", "border = 'Red'").border == 0x06);
    CHECK(extending("ssd1619a", "border = 'black'").border == 0x00);
    CHECK(extending("ssd1675a", "border = 'floating'").border == 0xC0);
    CHECK(extending("ssd1607", "border = 'floating'").border == 0x70);
    CHECK(extending("ssd1607", "border = '33'").border == 0x33);
}

TEST_CASE("a pair of chips shares the width") {
    const Panel whole = extending("ssd1680", "chips = 2\nwidth = 352");
    CHECK(whole.first_width == 176);
    const Panel even = extending("gdem029t94", "chips = 2\nwidth = 256\nfirst_width = 128");
    CHECK((even.chips == 2 && even.first_width == 128 && even.canvas.width == 256));
}

TEST_CASE("a segment profile names its segments") {
    const Panel panel =
        extending("ssd1621",
                  "chips = 2\nwidth = 186\npulse_ms = 10240\npolarity = 'inverted'\nregulator = false\n"
                  "lock = true\n[segments]\ndot = 185\nbars = '1-3, 7'\nall = [0, '90-91', 0]");
    const SegmentSettings& settings = panel.segments;
    CHECK(panel.first_width == 93);
    CHECK(settings.pulse == 10240ms);
    CHECK((settings.inverted && !settings.regulator && settings.lock));
    CHECK(settings.names ==
          decltype(settings.names){{"dot", {185}}, {"bars", {1, 2, 3, 7}}, {"all", {0, 90, 91}}});
}

TEST_CASE("a bad profile is refused with its line and the cause and the remedy") {
    const auto [parent, body, message, hint] = each_row<std::string, std::string, std::string, std::string>({
        {"ssd1680", "colors = 'bw'", "unknown key 'colors'", "'colours'"},
        {"ssd1680", "chip = 'ssd1860'", "unknown chip", "use one of: ssd1680"},
        {"ssd1680", "chip = 'SSD-1680'", "unknown chip", "'ssd1680'"},
        {"ssd1680", "chip = 'ssd1607'", "is for the SSD1680", "extend \"ssd1607\""},
        {"ssd1680", "width = 250\nheight = 122", "more than the 176", "swap width and height"},
        {"ssd1680", "source_offset = 8", "after the source offset", "chips = 2"},
        {"ssd1680", "height = 297", "296 gates", "chip"},
        {"ssd1680", "width = 0", "out of range", "from 1"},
        {"ssd1680", "source_offset = 4", "multiple of 8", "bytes"},
        {"ssd1680", "first_width = 80", "pair of chips", "chips = 2"},
        {"ssd1680", "chips = 2", "nothing for the second chip", "first_width"},
        {"ssd1680", "pulse_ms = 500", "SSD1680 has no 'pulse_ms'", "remove"},
        {"ssd1680", "vcom_max = 1.0", "outside the SSD1680's VCOM range", "-3 V to -0.2 V"},
        {"ssd1680", "vcom_min = -1\nvcom_max = -2", "above vcom_max", "more negative"},
        {"ssd1680", "border = 31", "decimal or hexadecimal", "quotes"},
        {"ssd1680", "border = 'wite'", "unknown border", "'white'"},
        {"ssd1680", "booster = 'D7 D6 9D'", "takes 4 bytes", "opcode"},
        {"ssd1680", "sensor = 'forced'", "needs a value", "temperature_c"},
        {"ssd1680", "temperature_c = 5\nsensor = 'internal'", "no effect", "forced"},
        {"ssd1680", "array = 'lut'", "there is none", "lut ="},
        {"ssd1680", "lut = 'none.bin'", "no such file", "path"},
        {"ssd1680", "burn_timeout_ms = 20", "out of range", "from 100"},
        {"ssd1680", "init = ['11 03', '30']", "0x30 burns OTP", "program-"},
        {"ssd1680", "init = ['39=03']", "0x39", "before_burn"},
        {"ssd1680", "init = [0x11, 0x03]", "list of strings", "quotes"},
        {"ssd1680", "before_burn = ['39=03']", "together", "off"},
        {"ssd1680", "after_burn = ['2A']\nbefore_burn = ['39=03']", "0x2A burns OTP", "program-"},
        {"ssd1607", "colours = 'bwr'", "no RAM for a third colour", "bw"},
        {"ssd1607", "sensor = 'internal'", "no internal temperature sensor", "external"},
        {"ssd1607", "border = 'vcom'", "has no border", "white"},
        {"ssd1621", "vcom = -1.5", "SSD1621 has no 'vcom'", "remove"},
        {"ssd1621", "pulse_ms = 1285", "1 to 256 steps", "1280 or 1290"},
        {"ssd1621", "segments.a = 93", "out of range", "0 to 92"},
        {"ssd1621", "segments.a = '9-3'", "out of range", "9 to 92"},
        {"ssd1621", "segments.a = []", "names no segment", "number"},
        {"ssd1621", "segments.7a = 1", "cannot name a segment", "letter"},
    });
    INFO(body);
    const Error error = error_of([&from = parent, &text = body] { return extending(from, text); });
    CHECK(error.outcome() == Outcome::invalid);
    CHECK_THAT(error.what(), contains("line.toml:3: ") && contains(message));
    CHECK_THAT(error.hint(), contains(hint));
}

TEST_CASE("instructions are a command and its data and never a burn") {
    for (const char* text : {"01 F9 00 00", "01=F9 00 00", "0x01 = 0xF9, 0x0, 0x0"}) {
        CHECK(parse_instruction(chip_named("ssd1680"), text).op == Op::driver_output);
        CHECK(parse_instruction(chip_named("ssd1680"), text).data == Bytes{0xF9, 0, 0});
    }
    CHECK(parse_instruction(chip_named("ssd1680"), "12").data.empty());
    for (const char* text : {"08", "2a", "0x30", "36=00", "3600", "", "=01", "01 02=03", "01=02=03"}) {
        CHECK(error_of([&] { return parse_instruction(chip_named("ssd1680"), text); }).outcome() ==
              Outcome::invalid);
    }
}

}  // namespace epd::test
