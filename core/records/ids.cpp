#include "core/records/ids.hpp"

#include <algorithm>
#include <charconv>
#include <random>

#include <fmt/core.h>

#include "core/chips/chip.hpp"
#include "core/otp/user_id.hpp"

namespace epd {

std::string stored_id(ByteView user_id) {
    if (is_blank(user_id)) {
        return {};
    }
    std::string digits = to_hex(user_id);
    digits.resize(std::max(digits.size(), 2 * user_id_size), '0');
    return digits;
}

std::string id_for_people(ByteView user_id) {
    const std::string text = id_as_text(user_id);
    return text.empty() ? stored_id(user_id) : text;
}

Bytes from_hex(std::string_view digits) {
    Bytes bytes;
    for (; digits.size() >= 2; digits.remove_prefix(2)) {
        std::uint8_t byte = 0;
        if (std::from_chars(digits.data(), digits.data() + 2, byte, 16).ptr != digits.data() + 2) {
            break;
        }
        bytes.push_back(byte);
    }
    return bytes;
}

std::string random_uid() {
    // Not the default source, which is a CPU instruction that has been known to return a constant.
    std::random_device source("/dev/urandom");
    return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

}  // namespace epd
