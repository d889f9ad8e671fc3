#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cli/module_command.hpp"
#include "core/operations/vcom.hpp"

// Options that several commands share. A group is a member of a command, and declares its options there.

namespace epd::cli {

inline constexpr OptionSpec array_option{"array", "NAME",
                                         "which array to take, where a source file has several"};
inline constexpr OptionSpec expect_crc_option{
    "expect-crc", "HEX", "fail unless the chip's CRC is this one, taken from a golden unit"};

struct KeepVcomOption : FlagOption {
    explicit KeepVcomOption(OptionSet& set)
        : FlagOption(set, "keep-vcom",
                     "never send the profile's or the LUT's VCOM, as on a write-only link where a burned one "
                     "cannot be seen") {}
};

struct PairChipOption : ChoiceOption<Target> {
    explicit PairChipOption(OptionSet& set);

    /// `operation`, on the chip that was chosen.
    [[nodiscard]] Operation apply_to(const Setup& setup, Operation operation) const;
};

/// Waveform sets by number, as in "8-15".
struct SetsOption : Option {
    SetsOption(OptionSet& set, const OptionSpec& spec) : Option(set, spec, JobForm::list) {}

    /// Bit n is set for set n.
    [[nodiscard]] std::optional<std::uint64_t> get(const Chip& chip) const;
};

/// The display modes of a waveform file.
struct ModeOptions {
    OptionSet& set;
    SetsOption mode2_sets{
        set, {"mode2-sets", "LIST", "the file's sets that serve partial updates, such as 8-15; or none"}};
    TextOption ping_pong{set,
                         {"ping-pong", "mode1|mode2|both|none",
                          "the display modes in which the two RAMs swap after each update"}};

    [[nodiscard]] DisplayModes get(const Chip& chip) const;
    /// Adds those to the modes that the file states.
    void add_to(Waveform& waveform, const Chip& chip) const;
};

/// A waveform file, and how to read it.
struct WaveformOptions {
    WaveformOptions(OptionSet& set, const OptionSpec& spec)
        : file(set, spec), array(set, array_option), modes{set} {}

    PathOption file;
    TextOption array;
    ModeOptions modes;
};

/// A whole OTP image.
struct ImageOptions : WaveformOptions {
    using WaveformOptions::WaveformOptions;
    [[nodiscard]] std::optional<Waveform> load(const Request& request) const;
};

/// The waveform to drive with.
struct LutOptions : WaveformOptions {
    explicit LutOptions(OptionSet& set);
    [[nodiscard]] std::optional<Waveform> load(const Request& request) const;
};

/// How long to sense VCOM, and its limits.
struct SensingOptions {
    OptionSet& set;
    IntegerOption seconds{set, {"seconds", "1..16", "how long to sense (default: 10)"}, 1, 16};
    VoltsOption min{
        set, {"min", "VOLTS", "the most negative VCOM that passes, such as -2.5 (default: the profile's)"}};
    VoltsOption max{
        set, {"max", "VOLTS", "the least negative VCOM that passes, such as -1.0 (default: the profile's)"}};

    [[nodiscard]] SenseOptions get(const Setup& setup) const;
    /// With the LUT to sense with.
    [[nodiscard]] SenseOptions get(const Request& request, const LutOptions& lut) const;
};

/// Reads "0,5,10-20", where every number is below `count`. `named` gives the numbers of any other word.
[[nodiscard]] std::vector<int> parse_number_list(const std::string& text, int count,
                                                 const std::map<std::string, std::vector<int>>& named = {});

/// A waveform version in hex. SSD1607's is a single digit.
[[nodiscard]] Bytes parse_version(const std::string& hex);

}  // namespace epd::cli
