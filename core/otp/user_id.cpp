#include "core/otp/user_id.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/chips/chip.hpp"

namespace epd {

Bytes user_id_from_text(std::string_view text) {
    return user_id_from_bytes({text.begin(), text.end()});
}

Bytes user_id_from_bytes(Bytes bytes) {
    if (bytes.size() > user_id_size) {
        throw invalid(fmt::format("user ID {} has {} bytes, and the OTP holds {}", describe_id(bytes),
                                  bytes.size(), user_id_size),
                      "shorten it");
    }
    if (is_blank(bytes)) {
        throw invalid("the user ID is empty or all zeros, which is what a blank module reads as",
                      "give an ID with at least one bit set");
    }
    bytes.resize(user_id_size);
    return bytes;
}

std::string id_as_text(ByteView id) {
    std::string text(id.begin(), id.end());
    text.erase(text.find_last_not_of('\0') + 1);
    const bool printable =
        std::ranges::all_of(text, [](char letter) { return letter >= ' ' && letter <= '~'; });
    return printable ? text : "";
}

std::string describe_id(ByteView id) {
    const std::string text = id.size() < user_id_size ? "" : id_as_text(id);
    return text.empty() ? to_hex(id) : fmt::format("{} (\"{}\")", to_hex(id), text);
}

}  // namespace epd
