#include "core/operations/golden_crc.hpp"

#include <fmt/core.h>

#include "core/operations/findings.hpp"

namespace epd {

void check_golden_crc(const Setup& setup, const std::optional<Bytes>& expected) {
    setup.require(Feature::crc);
    setup.require_readback("the CRC");
    if (expected && expected->size() != 2) {
        throw invalid(fmt::format("{} is not a CRC", to_hex(*expected)),
                      "give the four hex digits that a golden unit shows");
    }
}

Error no_crc(std::string_view option) {
    return {Outcome::unsupported, Cause::no_crc,
            "this chip gives no CRC of its waveform OTP: it does not answer 0x35, or ignores 0x31",
            option.empty()
                ? "check the waveform with read-otp --compare instead"
                : fmt::format("leave out {}; 'epdflash doctor' says what this chip can show", option)};
}

void require_crc(Unit& unit, const std::optional<Bytes>& expected, std::string_view option) {
    const ChipCrc crc = unit.otp.waveform().read_crc(expected);
    note_crc(unit, crc.value);
    if (!crc.value) {
        throw no_crc(option);
    }
    if (expected && crc.value != expected) {
        throw Error(Outcome::fail, Cause::crc_differs,
                    fmt::format("the CRC is {}, not {}", to_hex(*crc.value), to_hex(*expected)),
                    "reject the unit, or check that it belongs to this lot");
    }
}

}  // namespace epd
