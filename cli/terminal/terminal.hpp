#pragma once

#include <string>
#include <string_view>
#include <system_error>

#include "core/base/error.hpp"

namespace epd::cli {

enum class Stream { in, out, err };
enum class Style { good, bad, warning, error };

/// Whether the cursor can be moved about on it.
[[nodiscard]] bool is_screen(Stream stream);
[[nodiscard]] std::size_t screen_lines(Stream stream);

/// Unbuffered, and never fails: a closed pipe must not end a burn or change its exit code.
void print(Stream stream, std::string_view text);
/// Why some of what was printed there is lost, other than to a reader that has gone.
[[nodiscard]] std::error_code print_failure(Stream stream);

/// `text` in colour on a terminal, unless NO_COLOR is set.
[[nodiscard]] std::string paint(Stream stream, Style style, std::string_view text);

/// "PASS", "FAIL", "REFUSED" and so on, painted.
[[nodiscard]] std::string verdict(Stream stream, Outcome outcome);

/// The lines that tell people of an error and its remedy, painted for standard error.
[[nodiscard]] std::string describe(const Error& error);

}  // namespace epd::cli
