#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace epd {

enum class BusKind { spi4, spi3, i8080, m6800, spi32 };

/// As fixtures spell them, in the order of BusKind.
inline constexpr std::array<std::string_view, 5> bus_names{"spi4", "spi3", "8080", "6800", "spi32"};

[[nodiscard]] constexpr std::string_view to_string(BusKind kind) {
    return bus_names.at(static_cast<std::size_t>(kind));
}

[[nodiscard]] constexpr bool is_parallel(BusKind kind) {
    return kind == BusKind::i8080 || kind == BusKind::m6800;
}

}  // namespace epd
