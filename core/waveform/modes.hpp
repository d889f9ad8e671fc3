#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/waveform/image.hpp"

// Display modes. Register 0x37 gives each set to mode 1 or to mode 2, and a load searches only the sets of
// the mode that 0x22 asks for: SSD1680 rev 0.14, section 6.9. These bits are no part of the waveform image.

namespace epd {

/// The display modes in which the two RAM planes change places after a refresh.
enum class PingPong { mode1, mode2, both, none };

/// Those that set a bit, in the order of PingPong.
inline constexpr std::array<std::string_view, 3> ping_pong_names{"mode1", "mode2", "both"};

[[nodiscard]] std::string_view to_string(PingPong modes);
/// A name of PingPong, or "true" for mode2 and "false" for none.
[[nodiscard]] PingPong parse_ping_pong(const Chip& chip, std::string_view text);
/// Of OptionsLayout::ping_pong. A mode in which the chip has no ping-pong is an unsupported Error.
[[nodiscard]] std::uint8_t ping_pong_mask(const Chip& chip, PingPong modes);

/// What a file, an option or a module says of a waveform's modes. Each part is nothing where it is not said.
struct DisplayModes {
    std::optional<SetBits> mode_2_sets;
    std::optional<PingPong> ping_pong;

    [[nodiscard]] bool stated() const { return mode_2_sets || ping_pong; }
    [[nodiscard]] bool has_both_among(SetBits sets) const;
    [[nodiscard]] std::optional<DisplayMode> mode_of(std::size_t set) const;
};

/// "3,4,5" or "none", as --mode2-sets takes it.
[[nodiscard]] std::string set_list(SetBits sets);
/// "sets 0, 1 in display mode 1; set 2 in display mode 2; ping-pong mode2".
[[nodiscard]] std::string describe(const DisplayModes& modes, SetBits in_use);

/// For people, where both say something and disagree. The bits of sets that are not in use do not matter.
[[nodiscard]] std::vector<std::string> mode_differences(const DisplayModes& found,
                                                        const DisplayModes& expected, SetBits in_use);

/// The sets of `image` among which `mode` is searched. An image with one mode serves both.
[[nodiscard]] SetBits sets_serving(const Chip& chip, ByteView image, const DisplayModes& modes,
                                   DisplayMode mode);
/// The set that a chip would load in `mode`, if it held `image` with these modes.
[[nodiscard]] std::optional<std::size_t> choose_set(const Chip& chip, ByteView image,
                                                    const DisplayModes& modes, DisplayMode mode,
                                                    Temperature temperature);

/// The sets that cover `temperature`, if there are several and only their modes could tell them apart.
[[nodiscard]] SetBits sets_in_doubt(const Chip& chip, ByteView image, const DisplayModes& modes,
                                    Temperature temperature);
/// A warning, if that is so at any temperature.
[[nodiscard]] std::optional<std::string> unknown_modes_warning(const Chip& chip, ByteView image,
                                                               const DisplayModes& modes);
/// A warning for whoever writes `image` to a file, if it needs modes that the file cannot hold.
[[nodiscard]] std::optional<std::string> lost_modes_warning(const Chip& chip, ByteView image,
                                                            const DisplayModes& modes);

}  // namespace epd
