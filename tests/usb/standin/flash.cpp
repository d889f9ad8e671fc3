#include "tests/usb/standin/flash.hpp"

#include <array>

#include "core/base/bytes.hpp"

namespace epd::standin {
namespace {

using sim::Level;

constexpr std::uint32_t read_data = 0x03;
constexpr std::uint32_t read_status = 0x05;
constexpr std::uint32_t read_jedec_id = 0x9F;
constexpr std::array<std::uint8_t, 3> jedec_id{0xEF, 0x30, 0x11};
constexpr std::uint32_t header_bytes = 4;

}  // namespace

void Flash::drive(const sim::HostPins& pins) {
    if (pins.cs != Level::low) {
        *this = {};
    } else if (clock_ == Level::low && pins.scl == Level::high) {
        if (bits_ < 8 * header_bytes && pins.sda != Level::low) {
            header_ |= 0x8000'0000U >> bits_;
        }
        ++bits_;
    } else if (clock_ == Level::high && pins.scl == Level::low && bits_ >= 8) {
        output_ = (reply(bits_ / 8) & (0x80U >> (bits_ % 8))) != 0 ? Level::high : Level::low;
    }
    clock_ = pins.scl;
}

std::uint8_t Flash::reply(std::uint32_t index) const {
    const std::uint32_t opcode = header_ >> 24U;
    if (opcode == read_jedec_id && index <= jedec_id.size()) {
        return jedec_id.at(index - 1);
    }
    if (opcode == read_data && index >= header_bytes) {
        const std::uint32_t address = header_ + index - header_bytes;
        return low_byte(address + (address >> 8U) + (address >> 16U));
    }
    return opcode == read_status ? 0x00 : 0xFF;
}

}  // namespace epd::standin
