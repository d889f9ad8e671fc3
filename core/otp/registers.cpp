#include "core/otp/registers.hpp"

#include "core/text/values.hpp"

namespace epd {

Bytes Registers::burned_together() const {
    Bytes bytes = options;
    append(bytes, user_id);
    return bytes;
}

Bytes Registers::version(const Chip& chip) const {
    Bytes bytes = to_bytes(std::span(options).last(chip.options.version_size));
    bytes.front() &= chip.options.version_mask;
    return bytes;
}

SetBits Registers::sets_for(const Chip& chip, DisplayMode mode) const {
    std::uint64_t mode_2 = 0;
    for (std::size_t i = 0; chip.has(Feature::display_modes) && i < chip.options.mode_size; ++i) {
        mode_2 |= std::uint64_t{options.at(1 + i)} << (8 * i);
    }
    const std::uint64_t all = (std::uint64_t{1} << chip.waveform.sets) - 1;
    return (mode == DisplayMode::partial ? mode_2 : ~mode_2) & all;
}

DisplayModes Registers::modes(const Chip& chip) const {
    if (!chip.has(Feature::display_modes)) {
        return {};
    }
    const std::uint8_t bits = options.at(chip.options.mode_size);
    const bool first = (bits & chip.options.ping_pong[0]) != 0;
    const bool second = (bits & chip.options.ping_pong[1]) != 0;
    return {sets_for(chip, DisplayMode::partial), first ? (second ? PingPong::both : PingPong::mode1)
                                                        : (second ? PingPong::mode2 : PingPong::none)};
}

bool Registers::could_follow(const Registers& earlier) const {
    return is_subset(earlier.burned_together(), burned_together()) &&
           (options[0] != earlier.options[0] || is_subset(Bytes{earlier.vcom}, Bytes{vcom}));
}

std::optional<Registers> registers_in(const OtpSummary& summary) {
    if (!summary.contains("options") || !summary.contains("vcom_code")) {
        return std::nullopt;
    }
    return Registers{parse_hex(summary.at("options")), low_byte(std::stoi(summary.at("vcom_code"))),
                     summary.contains("user_id") ? parse_hex(summary.at("user_id")) : Bytes{}};
}

}  // namespace epd
