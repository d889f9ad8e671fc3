#pragma once

#include <string>

#include "tests/usb/bench.hpp"

namespace epd::board {

/// `launch` on a board of the kind that `words` name, wired to the first site of `bench`.
[[nodiscard]] test::Launch attach(const bench::Bench& bench, const std::string& words, test::Launch launch);

}  // namespace epd::board
