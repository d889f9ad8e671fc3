#pragma once

#include <optional>
#include <vector>

#include "cli/command.hpp"
#include "core/operations/operation.hpp"
#include "core/operations/vcom.hpp"

// Options that several commands share: their definitions, and how they are read.

namespace epd::cli {

/// `own`, and then those of every command that burns.
[[nodiscard]] std::vector<Option> with_burn_options(std::vector<Option> own);
[[nodiscard]] BurnOptions burn_options(const Arguments& arguments);

inline constexpr Option lut_option{
    "lut", "FILE",
    "the waveform to drive with, in place of the profile's or the module's own: one set, or a bank"};
inline constexpr Option pair_chip_option{"pair-chip", "first|second",
                                         "work on this chip alone, of a pair with two chip selects"};
inline constexpr Option array_option{"array", "NAME", "which array to take, where a source file has several"};
inline constexpr Option mode2_sets_option{
    "mode2-sets", "LIST", "the file's sets that serve partial updates, such as 8-15; or none"};
inline constexpr Option ping_pong_option{"ping-pong", "mode1|mode2|both|none",
                                         "the display modes in which the two RAMs swap after each update"};
inline constexpr Option keep_vcom_option{
    "keep-vcom", "",
    "never send the profile's or the LUT's VCOM, as on a write-only link where a burned one cannot be seen"};

/// What --mode2-sets and --ping-pong say.
[[nodiscard]] DisplayModes modes_from(const Arguments& arguments, const Chip& chip);
/// Adds those to the modes that the file states.
void add_modes(const Arguments& arguments, const Chip& chip, Waveform& waveform);

[[nodiscard]] std::optional<Waveform> lut_from(const Request& request);
/// A whole OTP image from the option `name`.
[[nodiscard]] std::optional<Waveform> image_from(const Request& request, std::string_view name);

inline constexpr Option expect_crc_option{"expect-crc", "HEX",
                                          "fail unless the chip's CRC is this one, taken from a golden unit"};

/// How long to sense, and the limits.
[[nodiscard]] std::vector<Option> sensing_limit_options();
[[nodiscard]] SenseOptions sensing_limits_from(const Request& request);
/// Those, and the LUT to sense with.
[[nodiscard]] std::vector<Option> sensing_options();
[[nodiscard]] SenseOptions sensing_from(const Request& request);

/// Reads "0,5,10-20", where every number is below `count`. `named` gives the numbers of any other word.
[[nodiscard]] std::vector<int> parse_number_list(const std::string& text, int count,
                                                 const std::map<std::string, std::vector<int>>& named = {});

/// A waveform version in hex. SSD1607's is a single digit.
[[nodiscard]] Bytes parse_version(const std::string& hex);

/// Bit n is set for set n.
[[nodiscard]] std::optional<std::uint64_t> mode_2_sets_from(const Arguments& arguments, const Chip& chip);

/// `operation`, on the chip that `pair_chip_option` names.
[[nodiscard]] Operation with_pair_chip(const Request& request, Operation operation);

}  // namespace epd::cli
