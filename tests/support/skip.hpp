#pragma once

#include <string>

#include "tests/support/words.hpp"

namespace epd::test {

/// Notes that the test leaves something out. CTest reports it as skipped only if nothing in it fails.
void skip(const std::string& reason);

/// Whether the command `trial` fails, which shows that `package` is missing. If so the test is skipped, and
/// should return.
[[nodiscard]] bool lacks(const std::string& package, const Words& trial);

}  // namespace epd::test
