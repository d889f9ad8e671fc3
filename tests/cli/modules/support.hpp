#pragma once

#include <map>
#include <string>

#include "tests/cli/rig.hpp"
#include "tests/support/catch.hpp"

namespace epd::test {

/// What `Rig::burned` gives.
using OtpFiles = std::map<std::string, std::string>;

/// Splits at spaces.
[[nodiscard]] Words words(std::string_view line);
[[nodiscard]] Words lines_in(std::string_view text);

/// Runs a command that must pass, break no rule of the module or the adapter, and leave VPP off. Returns its
/// `result`.
nlohmann::json passes(Rig& rig, const Words& command);

/// Checks a failure's exit code, message and hint, and returns its JSON.
nlohmann::json failed(const Ran& ran, int exit_code, std::string_view message, std::string_view hint = "");

/// Runs a command that must fail so and leave VPP off.
nlohmann::json fails(Rig& rig, const Words& command, int exit_code, std::string_view message,
                     std::string_view hint = "");

/// Checks that the last run's events hold `steps`, which are divided by `|`. Each is the beginning of an
/// event and follows the one before directly, except that `...` skips anything but a reset or a change of
/// VPP.
void saw(const Rig& rig, std::string_view steps);

/// Files that last as long as the test program. The TOML one gets its `format` line.
[[nodiscard]] std::string toml_file(std::string_view text);
[[nodiscard]] std::string binary_file(ByteView contents);

/// The shipped FT232H wiring with `keys` in place of its VPP mode, and `more` after its last pin.
[[nodiscard]] std::string ftdi_fixture(std::string_view keys, std::string_view more = "");

/// Gives the module an OTP file that it came with.
void seed(const Rig& rig, std::string_view file, ByteView contents);

/// An OTP image of three sets: up to 10 C, up to 30 C and up to 60 C. The first byte of each has the bits of
/// `mark`.
[[nodiscard]] Bytes plain_image(const std::string& chip, std::uint8_t mark = 0x10);

[[nodiscard]] Words burn_image(ByteView image, std::string_view options = "--yes");

}  // namespace epd::test
