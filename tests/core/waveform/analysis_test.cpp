#include "core/waveform/analysis.hpp"

#include <pugixml.hpp>

#include "core/waveform/lint.hpp"
#include "core/waveform/plot.hpp"
#include "tests/core/waveform/support.hpp"

namespace epd::test {
namespace {

Temperature celsius(double degrees) {
    return {static_cast<int>(degrees * 16)};
}

/// An image with the chip's example set in each of `ranges`.
Bytes image_with(std::string_view name, const std::vector<std::pair<double, double>>& ranges) {
    const Chip& chip = chip_named(name);
    Bytes image;
    Bytes table;
    for (const auto& [above, up_to] : ranges) {
        append(image, example(name, "-set.txt").bytes);
        append(table, encode_range(chip_named("ssd1680"), {celsius(above), celsius(up_to)}));
    }
    image.resize(chip.waveform.ranges_offset());
    append(image, table);
    image.resize(chip.waveform.image_size());
    return image;
}

using Edits = std::vector<std::pair<std::size_t, std::uint8_t>>;

Waveform edited(Waveform waveform, const Edits& edits) {
    for (const auto& [offset, value] : edits) {
        waveform.bytes.at(offset) = value;
    }
    return waveform;
}

}  // namespace

TEST_CASE("range selection follows the worked example of SSD1680 table 6-8") {
    const Chip& chip = chip_named("ssd1680");
    const auto ranges =
        decode_ranges(chip_named("ssd1680"), Bytes{0x00, 0x08, 0x05, 0x50, 0x00, 0x0A, 0xA0, 0x00, 0x0F,
                                                   0xF0, 0x00, 0x14, 0x40, 0x01, 0x19, 0x90, 0x01, 0x1E,
                                                   0xE0, 0x01, 0x23, 0x10, 0xF2, 0x7F, 0x00, 0x00, 0x00});
    CHECK(to_string(ranges.at(0)) == "above -128 C up to 5 C");
    CHECK(to_string(ranges.at(7)) == "above 33 C up to 127.9375 C");
    CHECK(select_set(chip, ranges, celsius(25)) == 4U);
    CHECK(select_set(chip, ranges, celsius(34)) == 7U);
    CHECK(select_set(chip, ranges, celsius(5)) == 0U);
    CHECK(select_set(chip, ranges, celsius(5.0625)) == 1U);
    CHECK(select_set(chip, ranges, celsius(0)) == 0U);
    CHECK(select_set(chip, ranges, celsius(-128)) == std::nullopt);
    CHECK(select_set(chip, ranges, celsius(34), 0x7F) == 6U);
}

TEST_CASE("SSD1607 numbers its ranges from 1 and falls back to set 0") {
    const std::vector<TemperatureRange> ranges{{celsius(0), celsius(10)}, {celsius(5), celsius(20)}};
    CHECK(select_set(chip_named("ssd1607"), ranges, celsius(1)) == 1U);
    CHECK(select_set(chip_named("ssd1607"), ranges, celsius(6)) == 2U);
    CHECK(select_set(chip_named("ssd1607"), ranges, celsius(21)) == 0U);
}

TEST_CASE("the examples have no warnings and their lone set is the bank's for room temperature") {
    const Chip& chip = chip_named(each_of({"ssd1680", "ssd1675a", "ssd1619a", "ssd1607"}));
    const Waveform bank = example(chip.name);
    CHECK(joined(lint(chip, bank)).empty());
    CHECK(analyse(chip, bank).sets.size() == 3);
    const std::size_t room = select_set(chip, ranges_of(chip, bank.bytes), celsius(23)).value();
    CHECK(to_bytes(set_of(chip, bank.bytes, room)) == example(chip.name, "-set.txt").bytes);
}

TEST_CASE("frames count every repeat and the time follows the rate") {
    const auto timing = [](std::string_view chip, const Edits& edits, const Scan& scan = {}) {
        const SetAnalysis set =
            analyse(chip_named(chip), edited(example(chip, "-set.txt"), edits), scan).sets.at(0);
        return fmt::format("{}: {}", set.lut.frames(), to_string(set.refresh));
    };
    CHECK(timing("ssd1675a", {}) == "190: 3.79 s at 50.1 Hz");
    CHECK(timing("ssd1675a", {}, {.gates = 152}) == "190: 2.20 s at 86.2 Hz");
    CHECK(timing("ssd1675a", {{75, 0x0F}}) == "190: unknown");
    CHECK(timing("ssd1680", {}) == "190: about 3.80 s at 50 Hz");
    // Group 0 gets a second run of A and B, three runs of a 4-frame C, and twice the rate.
    CHECK(timing("ssd1680", {{62, 1}, {63, 4}, {65, 2}, {144, 0x42}}) == "247: about 3.92 s at 63 Hz");
    CHECK(timing("ssd1607", {}) == "88: 1.76 s at 50.1 Hz");
    CHECK(timing("ssd1607", {}, {200, {{Op::dummy_lines, {0x1A}}}}) == "88: 1.23 s at 71.4 Hz");
}

TEST_CASE("levels and lengths are read from the right ends of their bytes") {
    const Bytes set = edited({Waveform::Kind::set, Bytes(32)}, {{0, 0x18}, {20, 0x03}}).bytes;
    const Phase phase = decode_lut(chip_named("ssd1607"), set).groups.at(0).phases.at(0);
    CHECK(phase.frames == 3);
    CHECK(phase.levels == std::array{Level::vss, Level::vsl, Level::vsh1, Level::vss, Level::vss});
    const Lut lut = decode_lut(chip_named("ssd1675a"), example("ssd1675a", "-set.txt").bytes);
    CHECK(lut.groups.at(0).phases.at(0).levels ==
          std::array{Level::vsl, Level::vsh1, Level::vss, Level::vss, Level::vss});
}

TEST_CASE("what looks wrong in a set is warned of") {
    const auto [chip, edits, expected] = each_row<std::string, Edits, std::string>({
        {"ssd1680", {{155, 0x07}}, "VSH1 code 0x07 is outside the voltage table\n"},
        {"ssd1680",
         {{156, 0x00}, {27, 0}, {39, 0}},
         "VSH2 code 0x00 is outside the voltage table, though no phase"},
        {"ssd1680", {{155, 0xA0}}, "VSH1 (4.2 V) is below VSH2 (5 V)"},
        {"ssd1680", {{158, 0x00}}, "VCOM is left at 00"},
        {"ssd1680", {{144, 0x92}}, "frame-rate code is above 7"},
        {"ssd1680", {{145, 0x42}}, "DC imbalance of -13% in LUT0 black, +13% in LUT1 white\n"},
        {"ssd1675a", {{2, 0x00}}, "DC imbalance of -29% in LUT0 black\n"},
        {"ssd1675a", {{30, 0x40}}, "-29% in LUT0 black"},
        {"ssd1675a", {{28, 0xC0}}, "level 11, which SSD1675A does not define for VCOM"},
        {"ssd1675a", {{75, 0x00}}, "no frame rate"},
        {"ssd1607", {{9, 0x95}}, "+11% in black to white and back"},
        {"ssd1607", {{0, 0x67}}, "level 11"},
    });
    CHECK_THAT(joined(lint_set(chip_named(chip), edited(example(chip, "-set.txt"), edits).bytes)),
               contains(expected));
}

TEST_CASE("gaps and sets that no temperature selects are warned of") {
    const auto warnings = [](const std::vector<std::pair<double, double>>& ranges) {
        return joined(lint_image(chip_named("ssd1619a"), image_with("ssd1619a", ranges)));
    };
    CHECK(warnings({{-40, 20}, {10, 85}}).empty());
    CHECK(warnings({}) == "the image is blank\n");
    CHECK_THAT(warnings({{-128, 5}, {10, 100}}), contains("no set applies above 5 C up to 10 C"));
    CHECK_THAT(warnings({{0, 50}}),
               contains("above -128 C up to 0 C") && contains("above 50 C up to 127.9375 C"));
    CHECK(warnings({{0, 20}, {-128, 10}, {10, 100}}) ==
          "set 0: never selected, because later sets cover its whole range\n");
    CHECK(warnings({{-128, 100}, {9, 3}, {0, 0}}) ==
          "sets 1, 2: never selected, because its range holds no temperature\n");

    Bytes no_default = example("ssd1607").bytes;
    std::fill_n(no_default.begin(), 32, 0);
    CHECK_THAT(joined(lint_image(chip_named("ssd1607"), no_default)),
               contains("set 0: no phase has any frames"));
}

TEST_CASE("differences name the set and the bytes and what they mean") {
    const Chip& chip = chip_named("ssd1680");
    const Waveform bank = example("ssd1680");
    CHECK(compare(chip, bank, bank).empty());
    CHECK(joined(compare(chip, edited(bank, {{159 + 155, 0x3C}, {5726, 0x05}}), bank)) ==
          "set 0: the range is above -128 C up to 5 C, expected above -128 C up to 10 C\n"
          "set 1: vsh1 is 14 V, expected 15 V\n"
          "set 1: byte 155 (offset 314) is 3C, expected 41\n"
          "range 0: byte 2 (offset 5726) is 05, expected 0A\n");
    CHECK_THAT(describe_differences(chip, Bytes(5832), bank.bytes).at(0), contains("expected 40; and "));
    CHECK(joined(compare(chip, example("ssd1680", "-set.txt"), bank)) == "159 bytes, expected 5832\n");
    const Waveform old = example("ssd1607");
    CHECK(joined(describe_differences(chip_named("ssd1607"), edited(old, {{224, 1}}).bytes, old.bytes)) ==
          "range 1: byte 0 (offset 224) is 01, expected 00\n");
}

TEST_CASE("the plot is well-formed and has a bar for each driven phase") {
    pugi::xml_document svg;
    REQUIRE(svg.load_string(plot(analyse(chip_named("ssd1680"), example("ssd1680")), celsius(23)).c_str()));
    // In each of three sets: VSH2 in the two red rows, and in the legend.
    CHECK(svg.select_nodes("/svg/rect[@fill='#d9480f']").size() == 9);
    CHECK(svg.select_nodes("/svg/text[starts-with(., 'Set 1: above 10 up to 30')]").size() == 1);
    CHECK(svg.select_nodes("/svg/text[. = '23 \u00B0C']").size() == 1);
}

}  // namespace epd::test
