#pragma once

#include <string>

#include "tests/usb/bench.hpp"

namespace epd::test {

/// Steps for bus_script, or the lines that it prints.
using Lines = Words;

/// Power, a hardware reset and a software reset.
[[nodiscard]] Lines start_up();
/// `count` bytes in hex, with no short period.
[[nodiscard]] std::string pattern(std::size_t count);

/// An adapter with a module on it, and the fixture that describes it.
struct Jig {
    explicit Jig(bench::Model model, BusKind bus = BusKind::spi4, const std::string& chip = "ssd1680");

    /// The first line is that of opening the bus, and then there is one for each step.
    [[nodiscard]] Lines run(const Lines& steps);
    [[nodiscard]] Finished launch(const Lines& steps);

    bench::Bench bench;
    /// The fixture's own keys, its pins and its sockets.
    std::string keys;
    std::string pins;
    std::string sockets;

private:
    TempDir folder_;
};

/// What bus_script printed. Any other ending than a clean one is an exception.
[[nodiscard]] Lines lines_of(const Finished& finished);

}  // namespace epd::test
