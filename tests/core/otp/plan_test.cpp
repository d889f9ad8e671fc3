#include "core/otp/plan.hpp"

#include "core/otp/history.hpp"
#include "tests/support/catch.hpp"

namespace epd::test {
namespace {

constexpr VcomLimits line_limits{Millivolts{-2500}, Millivolts{-1000}};

Registers ssd1675a_with(std::uint8_t first_option, std::uint8_t vcom) {
    return {.options = {first_option, 0, 0, 0, 0, 0, 0}, .vcom = vcom, .user_id = Bytes(user_id_size)};
}

/// A burn of one byte that was never read back.
OpenBurn cut_short(Field field, std::uint8_t wanted, std::string label = "", Bytes unit_id = {}) {
    return {.id = 7,
            .intent = {field, {0x00}, {wanted}, std::move(unit_id)},
            .label = std::move(label),
            .socket = "A"};
}

}  // namespace

TEST_CASE("any byte is burned only over a blank one or with resume over a subset") {
    for (unsigned present = 0; present < 16; ++present) {
        for (unsigned wanted = 1; wanted < 16; ++wanted) {
            for (const bool resume : {false, true}) {
                CAPTURE(present, wanted, resume);
                const auto plan = [&] {
                    return plan_init_code(Bytes{low_byte(present)}, Bytes{low_byte(wanted)},
                                          {.resume = resume});
                };
                if (present == wanted) {
                    CHECK_FALSE(plan());
                } else if (present == 0 || (resume && (present & ~wanted) == 0)) {
                    CHECK(plan().value().wanted() == Bytes{low_byte(wanted)});
                } else {
                    CHECK(error_of(plan).outcome() == Outcome::refused);
                }
            }
        }
    }
}

TEST_CASE("the VCOM plan takes the spare only on request and only once") {
    const auto plan = [](const Registers& registers, bool spare) {
        return plan_vcom(chip_named("ssd1675a"), registers, {.limits = line_limits, .may_use_spare = spare},
                         {});
    };
    const VcomPlan blank = plan(ssd1675a_with(0x00, 0x00), true);
    CHECK(blank.slot == Slot::standard);
    CHECK_FALSE(blank.select.value().sets_bits());

    CHECK_FALSE(plan(ssd1675a_with(0x00, 0x48), false).burns);
    CHECK_THAT(error_of([&] { return plan(ssd1675a_with(0x00, 0x78), false); }).hint(), contains("--spare"));
    CHECK(plan(ssd1675a_with(0x00, 0x78), true).select.value().wanted().front() == 0x80);
    CHECK_THAT(error_of([&] { return plan(ssd1675a_with(0x80, 0x78), true); }).what(),
               contains("no slot is left"));
}

TEST_CASE("a VCOM within limits is in doubt where an open burn could have left it") {
    const auto plan = [](const History& history) {
        return plan_vcom(chip_named("ssd1675a"), ssd1675a_with(0x00, 0x40), {.limits = line_limits}, history);
    };
    CHECK(error_of([&] { return plan({.open = {cut_short(Field::vcom, 0x48)}}); }).cause_name() ==
          "otp-in-doubt");
    CHECK(plan({.label = "U1", .open = {cut_short(Field::vcom, 0x48, "U1")}}).code == 0x48);
    CHECK_FALSE(plan({.label = "U2", .open = {cut_short(Field::vcom, 0x48, "U1")}}).burns);
    CHECK_FALSE(plan({.open = {cut_short(Field::vcom, 0x38)}}).burns);
}

TEST_CASE("SSD1607's waveform flags go from 00 to 01 to 11 and leave the other bits") {
    const Bytes image{0x0F};
    const auto plan = [&](std::uint8_t flags, std::uint8_t found) {
        return plan_waveform(chip_named("ssd1607"), {.options = {flags}}, {{found}, {"differs"}}, image, true,
                             {});
    };
    CHECK(plan_selection(chip_named("ssd1607"), {.options = {0x45}}, Field::waveform).wanted() ==
          Bytes{0x55});
    CHECK(plan(0x45, 0x00).data.value().wanted() == image);
    CHECK_FALSE(plan(0x55, 0xF0).data);
    CHECK(plan(0x55, 0xF0).select.value().wanted() == Bytes{0x75});
    CHECK(error_of([&] { return plan(0x75, 0xF0); }).outcome() == Outcome::refused);
}

TEST_CASE("the options plan keeps what it was not asked to set") {
    Registers registers = ssd1675a_with(0x80, 0x48);
    registers.user_id.front() = 0xCA;
    const auto burn = plan_options(chip_named("ssd1675a"), registers, {.version = Bytes{0xAB, 0xCD}}, {});
    CHECK(to_hex(burn.value().wanted()) == "8000000000ABCDCA000000000000000000");
    CHECK_FALSE(plan_options(chip_named("ssd1675a"), registers, {.user_id = registers.user_id}, {}));
}

TEST_CASE("an open burn belongs to a unit by its label first and then by its ID") {
    using enum History::Match;
    const History unit{.label = "U1", .unit_id = {0x31}, .id_origin = IdOrigin{.kind = IdKind::own}};
    CHECK(unit.made_here(cut_short(Field::waveform, 1, "U1", {0x32})) == yes);
    CHECK(unit.made_here(cut_short(Field::waveform, 1, "U2", {0x31})) == no);
    CHECK(unit.made_here(cut_short(Field::waveform, 1, "", {0x31})) == yes);
    CHECK(unit.made_here(cut_short(Field::waveform, 1)) == no);
    CHECK(unit.made_here(cut_short(Field::options, 1)) == perhaps);
    // Neither an ID that a job gives to all, nor one that came on the module, ties it to another socket's
    // burn.
    for (const auto& origin : {std::optional{IdOrigin{.kind = IdKind::shared}}, std::optional<IdOrigin>{}}) {
        const History other{.socket = "elsewhere", .unit_id = {0x31}, .id_origin = origin};
        CHECK(other.made_here(cut_short(Field::waveform, 1, "", {0x31})) == perhaps);
    }
}

TEST_CASE("a weak ID that reads as another good one is finished only when the label settles it") {
    const Bytes present{'1'};
    const Bytes wanted{'3'};
    History history{.unit_id = present, .open = {cut_short(Field::options, '3', "U3")}};
    // No finished unit has an ID that is not even text.
    CHECK(History{.unit_id = {0x03}, .open = history.open}.may_finish(Bytes{0x03}, wanted));
    CHECK_FALSE(history.may_finish(present, wanted));
    history.id_origin = IdOrigin{};
    CHECK_FALSE(history.may_finish(present, wanted));
    history.label = "U3";
    CHECK(history.may_finish(present, wanted));
    CHECK_FALSE(history.may_finish(Bytes{'4'}, wanted));
}

TEST_CASE("the next blank unit does not settle the burn of a unit that is in doubt") {
    const History history{.socket = "A", .open = {cut_short(Field::waveform, 0x0F)}};
    CHECK(history.settled_by(Bytes{0x00}, Bytes{0x0F}).empty());
    CHECK(history.settled_by(Bytes{0x03}, Bytes{0x0F}) == std::vector<std::int64_t>{7});
}

}  // namespace epd::test
