// Pins that are active while no program holds them.

#include "tests/cli/modules/support.hpp"
#include "transports/ftdi/supply_pins.hpp"

namespace epd::test {

TEST_CASE("a supply on the pin that an FT232H pulls down draws a warning") {
    const auto [pins, model, warning] = each_row<std::string, bench::Model, std::string>({
        {"vpp = '!AC7'", bench::Model::ft232h, "VPP is switched by AC7"},
        {"vpp = '!AD7'\nvci = '!AC7'", bench::Model::ft232h, "VCI is switched by AC7"},
        {"vpp = '!AC7'", bench::Model::ft2232h, "[]"},
    });
    Rig rig({.fixture = toml_file("adapter = 'ftdi'\nbus = 'spi4'\nvpp = 'switched'\n[pins]\ncs = 'AD3'\n"
                                  "dc = 'AD4'\nbusy = 'AD5'\nreset = 'AD6'\n" +
                                  pins),
             .model = model});
    CHECK_THAT(rig.run({"adapters"}).json().at("warnings").dump(), contains(warning));
}

TEST_CASE("every part of a family has the same pins resting low") {
    constexpr usb::PinMask ac0 = 0x0100;
    constexpr usb::PinMask ac7 = 0x8000;
    const std::map<std::string_view, usb::PinMask> expected{
        {"FT232H", ac7},  {"FT232HP", ac7},  {"FT233HP", ac7},  {"FT2232D", ac0},
        {"FT2232H", ac0}, {"FT2232HA", ac0}, {"FT2232HP", ac0}, {"FT2233HP", ac0},
        {"FT4232H", 0},   {"FT4232HA", 0},   {"FT4232HP", 0},   {"FT4233HP", 0}};
    std::map<std::string_view, usb::PinMask> found;
    for (std::uint16_t release = 0; release < 0x4000; ++release) {
        if (const usb::Part part = usb::identify(Adapter::ftdi, release); part.channels > 0) {
            found[part.model] = ftdi::pins_resting_low(part);
        }
    }
    CHECK(found == expected);
}

}  // namespace epd::test
