#include "tests/cli/rig.hpp"

namespace epd::test {

TEST_CASE("a blank module goes through the whole job") {
    const std::string chip = GENERATE("ssd1680", "ssd1675a", "ssd1619a");
    const std::string fixture = GENERATE("sim", "ft232h", "ch341a");
    CAPTURE(chip, fixture);
    Rig rig({.panel = chip, .fixture = fixture});
    for (const Words& command :
         {Words{"program-ws-otp", example_bank(chip), "--yes"}, Words{"program-vcom-otp", "--yes"},
          Words{"program-user-id", "--text", "L7000001", "--yes"},
          Words{"read-otp", "--compare", example_bank(chip), "--expect-user-id", "L7000001"},
          Words{"draw", "--pattern", "card"}}) {
        REQUIRE(rig.run(command).exit_code == 0);
        CHECK(rig.violations() == Words{});
        CHECK_FALSE(rig.vpp_is_on());
    }
    CHECK(to_hex(rig.otp("vcom.bin")) == "4800");
    CHECK(to_hex(rig.otp("user-id.bin")) == "4C373030303030310000");
}

}  // namespace epd::test
