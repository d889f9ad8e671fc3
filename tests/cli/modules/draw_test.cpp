// What `init` and `draw` leave on the glass and in the registers.
#include <fmt/core.h>

#include "core/image/patterns.hpp"
#include "core/profile/panel.hpp"
#include "core/text/files.hpp"
#include "tests/cli/modules/support.hpp"
#include "tests/transports/sim/replay.hpp"

namespace epd::test {
namespace {

/// With 32 bits a pixel, so that rows need no padding.
Bytes as_bmp(const Picture& picture) {
    constexpr int header_size = 54;
    Bytes file{'B', 'M'};
    const int size = 4 * picture.width() * picture.height();
    for (const int field : {header_size + size, 0, header_size, 40, picture.width(), -picture.height(),
                            32 << 16 | 1, 0, size, 0, 0, 0, 0}) {
        append(file,
               Bytes{low_byte(field), low_byte(field >> 8), low_byte(field >> 16), low_byte(field >> 24)});
    }
    for (int i = 0; i < picture.width() * picture.height(); ++i) {
        const Ink ink = picture.at(i % picture.width(), i / picture.width());
        const auto grey = std::ranges::find(four_greys, ink) - four_greys.begin();
        const std::uint8_t blue_and_green = ink == Ink::accent ? 0 : low_byte(0xFF - 0x55 * grey);
        append(file, Bytes{blue_and_green, blue_and_green,
                           ink == Ink::accent ? low_byte(0xFF) : blue_and_green, 0xFF});
    }
    return file;
}

template <typename IsBlack>
Picture painted(int width, int height, IsBlack is_black) {
    Picture picture(width, height);
    for (int i = 0; i < width * height; ++i) {
        picture.set(i % width, i / width, is_black(i % width, i / width) ? Ink::black : Ink::white);
    }
    return picture;
}

}  // namespace

TEST_CASE("draw leaves the same picture as each public driver") {
    const auto reference = reference_data();
    if (!reference) {
        return;
    }
    for (const DriverTrace& trace : driver_traces) {
        CAPTURE(trace.name);
        InputFiles files;
        const Panel panel = load_panel(files, trace.profile);
        Rig rig({.panel = std::string(trace.profile)});
        Words command{"draw", rig.home.write("picture.bmp", as_bmp(expected_picture(trace)))};
        if (!trace.greys.empty()) {
            command.insert(command.end(),
                           {"--greys", "4", "--lut", *reference / "more/waveforms" / trace.greys});
        } else if (panel.needs_host_waveform) {
            command.insert(command.end(), {"--lut", binary_file(plain_set(panel.chip->name))});
        } else {
            seed_waveform(rig.module(), panel.chip->name);
        }
        passes(rig, command);
        CHECK(picture_in(rig.module()) == replay(trace, *reference));
    }
}

TEST_CASE("a module with no waveform is not passed for a refresh that cannot happen") {
    Rig rig({.fixture = "sim"});
    fails(rig, words("draw --pattern card"), 6, "there is no LUT", "--lut");
    fails(rig, words("vcom-sense"), 6, "there is no LUT", "--lut");
}

TEST_CASE("a cascaded pair shows one wide picture") {
    const auto [chip, width, first_width] = each_row<std::string, int, int>({{"ssd1680", 352, 176},
                                                                             {"ssd1675a", 250, 128},
                                                                             {"ssd1619a", 792, 400},
                                                                             {"ssd1607", 400, 200},
                                                                             {"ssd1683", 500, 400},
                                                                             {"ssd1608", 480, 240}});
    const bool simulated = each_of({true, false});
    CAPTURE(chip, simulated);
    const std::string panel = toml_file(fmt::format(
        "chip = '{}'\nchips = 2\nwidth = {}\nfirst_width = {}\nheight = 48", chip, width, first_width));
    Rig rig({.panel = panel, .fixture = simulated ? "sim" : ftdi_fixture("", "cs2 = 'AC2'")});
    Words command = words("draw --pattern card");
    if (simulated) {
        seed(rig, "waveform.bin", plain_image(chip));
    } else {
        command.insert(command.end(), {"--lut", binary_file(plain_set(chip))});
    }
    passes(rig, command);
    CHECK(picture_in(rig.module()) == make_pattern(Pattern::card, {width, 48}));
}

TEST_CASE("a cascaded pair needs a second chip select") {
    Rig rig({.panel = toml_file("chip = 'ssd1680'\nchips = 2")});
    fails(rig, {"init"}, 6, "one chip select", "cs2");
}

TEST_CASE("a partial update changes its window and nothing else") {
    const auto [panel, chip] =
        each_row<std::string, std::string>({{"gdey0213b74", "ssd1680"}, {"gdeh0213b72", "ssd1675a"}});
    CAPTURE(panel);
    Rig rig({.panel = panel});
    seed_waveform(rig.module(), chip);
    passes(rig, words("draw --pattern checker"));
    passes(rig, words("draw --pattern black --window 11,20,30,7"));
    saw(rig, "22 CF|20");
    CHECK(picture_in(rig.module()) == painted(122, 250, [](int x, int y) {
              return (x >= 11 && x < 41 && y >= 20 && y < 27) || (x / 8 + y / 8) % 2 == 0;
          }));
    fails(rig, words("draw --pattern black --window 100,0,23,1"), 2, "outside the panel's 122x250");
}

TEST_CASE("the chip fills its own checkerboard") {
    const std::string chip = each_of({"ssd1680", "ssd1675a", "ssd1619a", "ssd1681", "ssd1677"});
    CAPTURE(chip);
    Rig rig({.panel = chip, .fixture = "sim"});
    seed_waveform(rig.module(), chip);
    passes(rig, words("draw --fill 16x32"));
    saw(rig, "47 21");
    const Picture shown = picture_in(rig.module());
    CHECK(shown ==
          painted(shown.width(), shown.height(), [](int x, int y) { return (x / 16 + y / 32) % 2 == 0; }));
    fails(rig, words("draw --fill 12x8"), 2, "steps of 12", "8, 16, 32");
}

TEST_CASE("the profile's frame rate and booster and border reach the chip") {
    Rig rig(
        {.panel = toml_file("chip = 'ssd1675a'\nwidth = 128\nframe_rate_hz = 25\nbooster = '8B 9C 96 0F'\n"
                            "border = 'white'\nvgh = 19\ninit = ['11=01']")});
    passes(rig, {"init"});
    saw(rig, "01 27 01 00|03 15|0C 8B 9C 96 0F|3A 2A|3B 0D|3C 01|18 80|11 01");
}

TEST_CASE("a burned VCOM wins over the profile's") {
    const std::string chip = each_of({"ssd1680", "ssd1675a"});
    CAPTURE(chip);
    Rig rig({.panel = toml_file(fmt::format("chip = '{}'\nvcom = -2.125", chip)), .fixture = "sim"});
    seed_waveform(rig.module(), chip);
    CHECK(passes(rig, words("draw --pattern white")).at("vcom_source") == "profile");
    saw(rig, "22 91|20|2C 55|...|22 C7");

    seed(rig, "vcom.bin", Bytes{0x48});
    CHECK(passes(rig, words("draw --pattern white")).at("vcom_source") == "otp");
    // On SSD1680 firmware gets the set's VCOM, whatever is burned.
    CHECK(rig.count("2C 48") == (chip == "ssd1680" ? 0 : 1));
    CHECK(rig.count("2C 55") == 0);
}

TEST_CASE("on a write-only link the profile's VCOM applies with a warning unless the user opts out") {
    Rig rig({.panel = "gdep015oc1"});
    CHECK_THAT(rig.run({"init"}).err, contains("--keep-vcom"));
    saw(rig, "2C A8");
    passes(rig, words("init --keep-vcom"));
    CHECK(rig.count("2C") == 0);
}

TEST_CASE("a preview needs no fixture and is what the panel then shows") {
    Rig rig({.panel = "gdey0213z98", .fixture = "sim"});
    const Words picture{"draw",     source_dir() / "tests/core/image/samples/colour-rgb.png",
                        "--fit",    "--dither",
                        "--invert", "--rotate",
                        "90"};
    const auto with_more = [&](Words more) {
        more.insert(more.begin(), picture.begin(), picture.end());
        return more;
    };
    CHECK(
        run(program(rig.home, with_more({"--panel", "gdey0213z98", "--preview", "preview.png"}))).exit_code ==
        0);
    passes(rig, with_more({"--lut", example_set("ssd1680")}));
    CHECK(slurp(rig.home / "preview.png") == slurp(rig.module() / "panel.png"));
    fails(rig, with_more({"--preview", "preview.bmp"}), 2, "not a name for a PNG", ".png");
    fails(rig, {"draw", "preview.png", "--preview", "preview.png"}, 2, "would overwrite", "another file");
}

}  // namespace epd::test
