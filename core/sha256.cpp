#include <array>

#include <fmt/format.h>
#include <openssl/sha.h>

#include "core/bytes.hpp"

namespace epd {

std::string sha256(ByteView bytes) {
    std::array<std::uint8_t, SHA256_DIGEST_LENGTH> digest{};
    SHA256(bytes.data(), bytes.size(), digest.data());
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace epd
