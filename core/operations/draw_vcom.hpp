#pragma once

#include <optional>
#include <string_view>

#include "core/otp/unit.hpp"

namespace epd {

// Which VCOM a picture is drawn with.

struct VcomWish {
    /// Never send the profile's or the LUT's.
    bool keep = false;
    /// One to try, in place of any other.
    std::optional<std::uint8_t> code;
};

/// `source` is as `vcom_source` spells it.
void note_vcom_source(Unit& unit, std::uint8_t code, std::string_view source);

/// Sends and notes the first there is of the wished, the burned, the LUT's and the profile's VCOM: a burned
/// one was measured on this very glass. Returns the code, or 0 if there is none.
std::uint8_t apply_vcom(Unit& unit, std::uint8_t burned, const Drive& drive, const VcomWish& request);

}  // namespace epd
