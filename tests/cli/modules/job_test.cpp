// The main job: a blank module is programmed, verified and drawn on.
#include <fmt/core.h>

#include "core/image/patterns.hpp"
#include "tests/cli/modules/support.hpp"
#include "tests/transports/sim/replay.hpp"

namespace epd::test {

TEST_CASE("a blank module goes through the whole job on every FTDI part") {
    using enum bench::Model;
    const auto [panel, chip, glass] = each_row<std::string, std::string, Canvas>({
        {"gdey0213z98", "ssd1680", Canvas{122, 250, Colours::with_red}},
        {"gdeh0213b72", "ssd1675a", Canvas{122, 250}},
        {"gdeh042z96", "ssd1619a", Canvas{400, 300, Colours::with_red}},
    });
    const auto [fixture, model] = each_row<std::string, bench::Model>({
        {"ft232h", ft232h},
        {"ft232h", ft2232h},
        {"ft4232h", ft4232h},
        {"ft232h", ft2232d},
    });
    CAPTURE(panel, fixture, model);
    Rig rig({.panel = panel, .fixture = fixture, .model = model});

    const auto burned = passes(rig, {"program-ws-otp", example_bank(chip), "--yes"});
    const auto vcom = passes(rig, words("program-vcom-otp --seconds 1 --min -2.5 --max -1.0 --yes"));
    passes(rig, words("program-user-id --text L7000001 --yes"));
    const auto read = passes(rig, {"read-otp", "--compare", example_bank(chip), "--output", "read.bin"});
    passes(rig, words("draw --pattern card"));

    CHECK(vcom.at("vcom_volts") == -1.8);
    CHECK(read.at("vcom_code") == 0x48);
    CHECK(read.at("user_id") == "4C373030303030310000");
    CHECK(read.at("ws_blank") == false);
    CHECK(burned.at("sha256") == sha256(rig.otp("waveform.bin")));
    CHECK(rig.burned() == OtpFiles{{"waveform.bin", to_hex(slurp_bytes(rig.home / "read.bin"))},
                                   {"vcom.bin", "4800"},
                                   {"user-id.bin", "4C373030303030310000"}});
    CHECK(picture_in(rig.module()) == make_pattern(Pattern::card, glass));
}

TEST_CASE("the job on channel B leaves the module on channel A alone") {
    const std::string chip = each_of({"ssd1680", "ssd1675a", "ssd1619a"});
    CAPTURE(chip);
    Rig rig({.panel = chip,
             .fixture = ftdi_fixture("", "[[socket]]\nchannel = 'B'"),
             .model = bench::Model::ft2232h});
    rig.bench().site(0, 1) = rig.bench().site();

    for (const Words& command : {burn_image(plain_image(chip)), words("program-vcom-otp --seconds 1 --yes"),
                                 words("program-user-id --hex CAFE --yes"), words("draw --pattern black")}) {
        passes(rig, command);
        CHECK(rig.events() == Words{});
        CHECK(rig.bench().results(0, 1).violations == Words{});
        CHECK_FALSE(rig.bench().results(0, 1).vpp);
    }
    const auto module = rig.bench().files(0, 1).module;
    CHECK(slurp_bytes(module / "waveform.bin") == plain_image(chip));
    CHECK(to_hex(slurp_bytes(module / "vcom.bin")) == "4800");
    CHECK(to_hex(slurp_bytes(module / "user-id.bin")) == "CAFE0000000000000000");
    CHECK(picture_in(module).at(0, 0) == Ink::black);
    CHECK(rig.burned().empty());
}

TEST_CASE("banks of real waveforms are burned and read back identical") {
    const auto reference = reference_data();
    if (!reference) {
        return;
    }
    const auto [chip, set_size, names] = each_row<std::string, std::size_t, std::string>({
        {"ssd1680", 159U, "ws2in13v3_full_159 ws2in13v3_partial_159 ws2in9v2_gray4_159"},
        {"ssd1675a", 76U, "ws2in13v2_full_76 ws2in13v2_partial_76"},
        {"ssd1619a", 76U, "inky_black_70 inky_red_70"},
        {"ssd1607", 32U, "ws1in54_full_30 ws1in54_partial_30"},
    });
    CAPTURE(chip);
    const bool ssd1607 = chip == "ssd1607";
    std::string text = fmt::format("chip = '{}'\n", chip);
    std::vector<Bytes> sets;
    for (const std::string& name : words(names)) {
        const auto file = *reference / "waveforms" / fmt::format("{}_{}.bin", chip, name);
        text += fmt::format("[[set]]\nfile = '{}'\n", file.string());
        if (!ssd1607 || !sets.empty()) {
            text += fmt::format("above_c = {}\nup_to_c = {}\n", 20 * sets.size(), 20 * sets.size() + 20);
        }
        sets.push_back(slurp_bytes(file));
    }
    const std::string bank = toml_file(text);
    Rig rig({.panel = chip, .fixture = ssd1607 ? "ft232h-8080" : "ft232h"});

    passes(rig, {"program-ws-otp", bank, "--yes"});
    const Bytes cells = rig.otp("waveform.bin");
    for (std::size_t set = 0; set < sets.size(); ++set) {
        CHECK(to_hex(ByteView(cells).subspan(set * set_size, sets[set].size())) == to_hex(sets[set]));
    }
    passes(rig, {"read-otp", "--compare", bank});
    if (!ssd1607) {
        passes(rig, words("read-otp --output read.bin"));
        CHECK(slurp_bytes(rig.home / "read.bin") == cells);
    }
}

TEST_CASE("a golden unit's CRC and contents tell it from another unit") {
    Rig rig({.panel = "ssd1675a", .fixture = "sim"});
    const std::string golden = passes(rig, burn_image(plain_image("ssd1675a"))).at("crc");
    passes(rig, words("program-user-id --text L7 --yes"));
    CHECK(passes(rig, {"crc", "--expect", golden}).at("crc") == golden);
    passes(rig, words("read-otp --expect-user-id L7"));
    fails(rig, words("read-otp --expect-user-id L8"), 1, "\"L7\"");

    Bytes other = plain_image("ssd1675a");
    other.at(76 + 5) = 0x40;
    seed(rig, "waveform.bin", other);
    fails(rig, {"crc", "--expect", golden}, 1, "not " + golden);
    const auto json = fails(rig, {"read-otp", "--compare", binary_file(plain_image("ssd1675a"))}, 1, "set 1");
    CHECK_THAT(json.at("result").at("differences").dump(), contains("byte 5"));
}

}  // namespace epd::test
