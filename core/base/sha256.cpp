#include <array>

#include <fmt/format.h>
#include <sha2.h>

#include "core/base/bytes.hpp"

namespace epd {

std::string sha256(ByteView bytes) {
    std::array<std::uint8_t, SHA256_DIGEST_LENGTH> digest{};
    SHA2_CTX context{};
    SHA256Init(&context);
    if (!bytes.empty()) {
        SHA256Update(&context, bytes.data(), bytes.size());
    }
    SHA256Final(digest.data(), &context);
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace epd
