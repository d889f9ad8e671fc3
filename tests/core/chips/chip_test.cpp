#include "core/chips/chip.hpp"

#include "tests/support/catch.hpp"

namespace epd::test {

TEST_CASE("image sizes are those of the OTP maps") {
    CHECK(chip_named("ssd1680").waveform.image_size() == 5832);
    CHECK(chip_named("ssd1675a").waveform.image_size() == 1975);
    CHECK(chip_named("ssd1619a").waveform.image_size() == 1975);
    CHECK(chip_named("ssd1607").waveform.image_size() == 242);
}

TEST_CASE("chip names ignore case and an unknown one gets the list") {
    CHECK(chip_named("SSD1675A").name == "ssd1675a");
    const Error error = error_of([] { return chip_named("ssd1675"); });
    CHECK(error.outcome() == Outcome::invalid);
    CHECK_THAT(error.hint(), contains("ssd1675a"));
}

TEST_CASE("temperatures follow the worked examples of SSD1619A section 6.10 and SSD1680 table 6-7") {
    const auto [code, celsius] = each_row<unsigned, double>({
        {0x7F0, 127},
        {0x7EE, 126.875},
        {0x7E2, 126.125},
        {0x7D0, 125},
        {0x640, 100},
        {0x4B0, 75},
        {0x190, 25},
        {0x004, 0.25},
        {0x002, 0.125},
        {0x000, 0},
        {0xFFE, -0.125},
        {0xFFC, -0.25},
        {0xE70, -25},
        {0xC92, -54.875},
        {0xC90, -55},
        {0x800, -128},
    });
    CHECK(Temperature::from_code(code).celsius() == celsius);
    CHECK(Temperature::from_code(code).code() == code);
}

}  // namespace epd::test
