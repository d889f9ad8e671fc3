#include "tests/usb/standin/models.hpp"

#include <array>

#include "core/base/bytes.hpp"

namespace epd::standin {
namespace {

/// In the order of bench::Model.
constexpr std::array<ModelFacts, 9> models{{
    {"Single RS232-HS", 0x0403, 0x6014, 0x0900, true, 1, 1, 0xFFFF, 512, 1024, 1024},
    {"Dual RS232-HS", 0x0403, 0x6010, 0x0700, true, 2, 2, 0xFFFF, 512, 4096, 4096},
    {"Quad RS232-HS", 0x0403, 0x6011, 0x0800, true, 4, 2, 0x00FF, 512, 2048, 2048},
    {"Dual RS232", 0x0403, 0x6010, 0x0500, false, 2, 1, 0x0FFF, 64, 128, 384},
    {"Dual RS232-HS", 0x0403, 0x6047, 0x3500, true, 2, 2, 0xFFFF, 512, 4096, 4096},
    {"FT232R USB UART", 0x0403, 0x6001, 0x0600, false, 1, 0, 0x00FF, 64, 128, 256},
    {"USB UART-LPT", 0x1A86, 0x5512, 0x0304, false, 1, 1, 0x00FF, 32, 0, 0},
    {"USB Serial", 0x1A86, 0x5523, 0x0304, false, 1, 0, 0x00FF, 32, 0, 0},
    {"USB2.0-Print", 0x1A86, 0x5584, 0x0304, false, 1, 0, 0x00FF, 32, 0, 0},
}};

}  // namespace

std::uint8_t ModelFacts::out_endpoint(int channel) const {
    return low_byte(is_ftdi() ? 0x02 + 2 * channel : 0x02);
}

std::uint8_t ModelFacts::in_endpoint(int channel) const {
    return low_byte(is_ftdi() ? 0x81 + 2 * channel : 0x82);
}

const ModelFacts& facts_of(bench::Model model) {
    return models.at(static_cast<std::size_t>(model));
}

}  // namespace epd::standin
