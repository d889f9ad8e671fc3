#include "transports/usb/bits.hpp"

namespace epd::usb {

void Bits::push_back(bool bit) {
    if (count % 8 == 0) {
        bytes.push_back(0);
    }
    if (bit) {
        bytes.back() |= low_byte(0x80U >> (count % 8));
    }
    ++count;
}

Bits pack_nine_bit(std::uint8_t command, ByteView data) {
    Bits bits;
    const auto add_word = [&bits](unsigned word) {
        for (unsigned bit = 0x100; bit != 0; bit >>= 1U) {
            bits.push_back((word & bit) != 0);
        }
    };
    add_word(command);
    for (const std::uint8_t byte : data) {
        add_word(0x100U | byte);
    }
    return bits;
}

}  // namespace epd::usb
