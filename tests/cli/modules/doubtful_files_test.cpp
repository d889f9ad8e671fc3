// Files that do not say what they mean: each is refused or warned of, wherever it is used.

#include <fmt/core.h>

#include "core/image/write_png.hpp"
#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

/// The warnings, a line each, of a command that must pass.
std::string warnings_from(Rig& rig, std::string_view command) {
    const Ran ran = rig.run(words(command));
    CAPTURE(command, ran.err);
    REQUIRE(ran.exit_code == 0);
    const Json reply = ran.json();
    std::string lines;
    for (const Json& warning : reply.at("warnings")) {
        lines += warning.get<std::string>() + "\n";
    }
    return lines;
}

std::string as_c_values(ByteView bytes) {
    std::string text;
    for (const std::uint8_t byte : bytes) {
        text += fmt::format("0x{:02X}, ", byte);
    }
    return text;
}

Rig tiny_panel_rig(const std::string& chip, const std::string& colours = "bw") {
    return Rig({.panel = toml_file(
                    fmt::format("chip = '{}'\nwidth = 16\nheight = 16\ncolours = '{}'", chip, colours)),
                .fixture = "sim"});
}

/// The values of a picture of 16x16.
std::string tiny_picture_values() {
    Bytes bytes(32, 0xF0);
    bytes[5] = 0x81;
    return as_c_values(bytes);
}

void write_grey_bands(Rig& rig, const std::string& name, int greys) {
    Picture picture(16, 16);
    for (int i = 0; i < 16 * 16; ++i) {
        picture.set(i % 16, i / 16, four_greys.at(static_cast<std::size_t>(3 - i / 16 % greys)));
    }
    const Bytes png = to_png(picture, Colours::with_greys);
    rig.home.write(name, std::string(png.begin(), png.end()));
}

}  // namespace

TEST_CASE("a driver's LUT that gets defaults is warned of by every command that takes it") {
    Rig rig = tiny_panel_rig("ssd1680");
    const Bytes lut = to_bytes(ByteView(plain_image("ssd1680")).first(153));
    rig.home.write("panel.c", "const char wave[] = {" + as_c_values(lut) + "};\nvoid on() { put(3, 0x11); }");
    const std::string set = "[[set]]\nfile = 'panel.c'\nabove_c = -128\nup_to_c = 128\n";
    rig.home.write("bank.toml", "format = 1\nchip = 'ssd1680'\n" + set);
    rig.home.write("job.toml", "format = 1\n[[step]]\ndo = 'draw'\npattern = 'card'\nlut = 'panel.c'\n");
    for (const char* command :
         {"ws show panel.c", "ws build bank.toml --output image.bin", "draw --pattern card --lut panel.c",
          "program-ws-otp bank.toml --dry-run", "run job.toml --yes"}) {
        CAPTURE(command);
        CHECK_THAT(warnings_from(rig, command), contains("completed with the chip's defaults (vgh 20 V"));
    }
}

TEST_CASE("a picture array is warned of for each thing that it does not say") {
    Rig rig = tiny_panel_rig("ssd1680");
    const std::string values = tiny_picture_values();
    rig.home.write("bare.c", "char logo[] = {" + values + "};");
    rig.home.write("comment.c", "char logo[] = { /* 0X20,0X01,0X10,0X00,0X10,0X00, */\n" + values + "};");
    rig.home.write("stale.c", "char logo[] = { /* 0X20,0X01,0X08,0X00,0X20,0X00, */\n" + values + "};");
    rig.home.write("header.c", "char logo[] = {0, 1, 16, 0, 16, 0, " + values + "};");
    rig.home.write("logo.xbm", "#define a_width 16\n#define a_height 16\nchar a_bits[] = {" + values + "};");
    rig.home.write("logo.pbm", "P4 16 16\n" + std::string(32, 'x'));
    for (const auto& [file, expected] :
         std::map<std::string, Words>{{"bare.c", {"add --invert", "add --mirror", "row by row"}},
                                      {"bare.c --invert", {"add --mirror", "row by row"}},
                                      {"bare.c --invert --mirror", {"row by row"}},
                                      {"stale.c --invert --mirror", {"row by row"}},
                                      {"comment.c", {"add --invert", "add --mirror"}},
                                      {"header.c", {"a 1 was taken for black"}},
                                      {"header.c --invert", {}},
                                      {"logo.xbm", {}},
                                      {"logo.pbm", {}}}) {
        CAPTURE(file);
        const Words warnings = lines_in(warnings_from(rig, "draw --preview out.png " + file));
        REQUIRE(warnings.size() == expected.size());
        for (std::size_t i = 0; i < warnings.size(); ++i) {
            CHECK_THAT(warnings.at(i), contains(expected.at(i)));
        }
    }
    rig.home.write("job.toml", fmt::format("format = 1\n[[step]]\ndo = 'draw'\nfile = 'bare.c'\nlut = '{}'\n",
                                           example_set("ssd1680")));
    CHECK_THAT(warnings_from(rig, "run job.toml --yes"), contains("bare.c: the array does not say"));
}

TEST_CASE("one array is not taken for a picture of two planes in silence") {
    const auto [colours, option, lost] = each_row<std::string, std::string, std::string>(
        {{"bwr", "", "red or yellow"}, {"bwy", "", "red or yellow"}, {"bw", " --greys 4", "greys"}});
    Rig rig = tiny_panel_rig("ssd1680", colours);
    const std::string values = "[] = {" + tiny_picture_values() + "};\n";
    const std::string xbm = "#define a_width 16\n#define a_height 16\nchar a_bits" + values;
    rig.home.write("two.c", "char a_bits" + values + "char b_bits" + values);
    rig.home.write("one.c", "char a_bits" + values);
    rig.home.write("two.xbm", xbm + "char b_bits" + values);
    rig.home.write("one.xbm", xbm);
    const std::string command = "draw --preview out.png --picture-array a_bits" + option + " ";
    for (const char* file : {"two.c", "one.c", "two.xbm"}) {
        CHECK_THAT(warnings_from(rig, command + file), contains("one array gives no " + lost));
    }
    CHECK(warnings_from(rig, command + "one.xbm").empty());
}

TEST_CASE("a picture in greys is not drawn in two in silence") {
    const std::string chip = each_of({"ssd1680", "ssd1683"});
    Rig rig = tiny_panel_rig(chip);
    write_grey_bands(rig, "four.png", 4);
    write_grey_bands(rig, "three.png", 3);
    write_grey_bands(rig, "two.png", 2);
    CHECK_THAT(warnings_from(rig, "draw four.png --preview out.png"),
               contains("has four greys") && contains("--greys 4"));
    CHECK_THAT(warnings_from(rig, "draw three.png --preview out.png"), contains("has three greys"));
    for (const char* rest : {"four.png --greys 4", "four.png --dither", "two.png"}) {
        CHECK(warnings_from(rig, fmt::format("draw --preview out.png {}", rest)).empty());
    }
    rig.home.write("lut.txt", slurp(example_set(chip)));
    CHECK_THAT(warnings_from(rig, "draw four.png --lut lut.txt"), contains("has four greys"));
}

TEST_CASE("read-lut writes a LUT that begins like the opcode so that it can be read again") {
    Rig rig({.panel = "ssd1677", .fixture = "sim", .traits = {"load-hidden"}});
    const Bytes image = plain_image("ssd1677", 0x32);
    seed(rig, "waveform.bin", image);
    CHECK_THAT(warnings_from(rig, "read-lut --at 5 --output lut.bin"), contains("opcode before it"));
    Bytes expected{0x32};
    append(expected, ByteView(image).first(105));
    CHECK(slurp_bytes(rig.home / "lut.bin") == expected);
    passes(rig, words("ws show lut.bin"));
}

TEST_CASE("a hex pattern passes a long ID without its padding and says what a short one needs") {
    Rig rig({.fixture = "sim"});
    passes(rig, words("program-user-id --hex 5EED0A --yes"));
    passes(rig, words("read-otp --user-id-pattern 5EED[0-9A-F]{8}"));
    fails(rig, words("read-otp --user-id-pattern 5EED[0-9A-F]{2}"), 1, "all 20 hex digits, padding included");
    const Json other = fails(rig, words("read-otp --user-id-pattern 5EEF[0-9A-F]{2}"), 1, "does not match");
    CHECK_THAT(other.at("error").at("message").get<std::string>(), !contains("padding"));
}

}  // namespace epd::test
