#include <tuple>

#include "core/waveform/lint.hpp"
#include "core/waveform/set_vcom.hpp"
#include "tests/core/waveform/support.hpp"

namespace epd::test {
namespace {

/// A bank of the chip's example set, once for each of `sets`: two bounds and any further keys.
std::string bank_of_modes(std::string_view chip, std::string_view top,
                          const std::vector<std::tuple<int, int, std::string>>& sets) {
    const Path set = source_dir() / "profiles/waveforms" / fmt::format("{}-example-set.txt", chip);
    std::string text = fmt::format("format = 1\nchip = '{}'\n{}\n", chip, top);
    for (const auto& [above, up_to, keys] : sets) {
        text += fmt::format("[[set]]\nfile = '{}'\nabove_c = {}\nup_to_c = {}\n{}\n", set.string(), above,
                            up_to, keys);
    }
    return text;
}

Waveform with_modes(const std::vector<std::tuple<int, int, std::string>>& sets, std::string_view top = "") {
    return load_text("ssd1680", "bank.toml", bank_of_modes("ssd1680", top, sets));
}

}  // namespace

TEST_CASE("a bank states its modes once any set has one and the others are mode 1") {
    CHECK_FALSE(with_modes({{0, 50, ""}}).modes.stated());
    CHECK(with_modes({{0, 50, "mode = 1"}}).modes.mode_2_sets == 0U);
    CHECK(with_modes({{0, 50, ""}, {0, 50, "mode = 2\nindex = 35"}}).modes.mode_2_sets == bit_of_set(35));
    CHECK(with_modes({{0, 50, ""}}, "ping_pong = true").modes.ping_pong == PingPong::mode2);
    CHECK(with_modes({{0, 50, ""}}, "ping_pong = false").modes.ping_pong == PingPong::none);
}

TEST_CASE("mode keys that a chip cannot take are refused with their line") {
    for (const char* chip : {"ssd1619a", "ssd1607", "ssd1608"}) {
        CHECK_THAT(refusal(chip, "a.toml", bank_of_modes(chip, "", {{0, 50, "mode = 2"}})),
                   contains("a.toml:8") && contains("no display-mode bits"));
        CHECK_THAT(refusal(chip, "a.toml", bank_of_modes(chip, "ping_pong = true", {{0, 50, ""}})),
                   contains("a.toml:3") && contains("no display-mode bits"));
    }
    CHECK_THAT(refusal("ssd1680", "a.toml", bank_of_modes("ssd1680", "", {{0, 50, "mode = 3"}})),
               contains("a.toml:8"));
    CHECK_THAT(refusal("ssd1680", "a.toml", bank_of_modes("ssd1680", "ping_pong = 'both'", {{0, 50, ""}})),
               contains("no ping-pong for display mode 1"));
}

TEST_CASE("ranges may overlap between modes and each mode has its own gaps") {
    const auto warnings = [](const std::vector<std::tuple<int, int, std::string>>& sets) {
        return joined(lint(chip_named("ssd1680"), with_modes(sets)));
    };
    CHECK(warnings({{-128, 128, ""}, {-128, 128, "mode = 2"}}).empty());
    CHECK(warnings({{-128, 128, ""}, {0, 50, "mode = 2"}}).empty());
    CHECK_THAT(warnings({{-128, 20, ""}, {-128, 128, "mode = 2"}}), contains("no set applies above 20 C"));
    CHECK_THAT(warnings({{-128, 128, ""}, {0, 10, "mode = 2"}, {20, 50, "mode = 2"}}),
               contains("no display mode 2 set applies above 10 C up to 20 C"));
    CHECK(warnings({{-128, 128, "mode = 1"}, {-128, 128, ""}}) ==
          "set 0: never selected, because later sets cover its whole range\n");
    CHECK_THAT(warnings({{-128, 128, ""}, {0, 50, ""}}), contains("sets 0, 1 overlap"));
    CHECK(warnings({{-128, 20, ""}, {20, 128, ""}}).empty());
}

TEST_CASE("the set for a fixed VCOM is a full one even where none covers room temperature") {
    const Waveform bank = with_modes({{0, 50, "mode = 2"}, {30, 50, ""}});
    CHECK(room_set(chip_named("ssd1680"), bank.bytes, bank.modes) == 1);
}

TEST_CASE("each two-mode example has no warning and a set of each mode") {
    for (const Chip& chip : all_chips()) {
        if (chip.has(Feature::display_modes)) {
            CAPTURE(chip.name);
            const Waveform bank = example(chip.name, "-modes.toml");
            CHECK(joined(lint(chip, bank)).empty());
            CHECK(joined(lint_layouts(chip, bank.bytes, bank.modes.mode_2_sets.value())).empty());
            CHECK(choose_set(chip, bank.bytes, bank.modes, DisplayMode::full, room_temperature) == 1U);
            CHECK(choose_set(chip, bank.bytes, bank.modes, DisplayMode::partial, room_temperature) == 9U);
        }
    }
}

TEST_CASE("sets that SSD1683 would run in the wrong layout share one warning") {
    const Waveform bank = example("ssd1683", "-modes.toml");
    const auto warnings = lint_layouts(chip_named("ssd1683"), bank.bytes, 0);
    REQUIRE(warnings.size() == 1);
    CHECK_THAT(warnings[0],
               contains("sets 8, 9, 10 look laid out for display mode 2") && contains("--mode2-sets"));
}

}  // namespace epd::test
