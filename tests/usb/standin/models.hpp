#pragma once

#include <cstddef>
#include <cstdint>

#include "tests/usb/setup.hpp"

namespace epd::standin {

using namespace std::chrono_literals;

/// The facts of one kind of adapter.
struct ModelFacts {
    const char* name;
    std::uint16_t vendor;
    std::uint16_t product;
    std::uint16_t release;
    bool high_speed;
    int interfaces;
    /// How many of the interfaces can speak SPI.
    int engines;
    /// The pins of a channel, as a mask.
    std::uint16_t pins;
    std::size_t packet_size;
    std::size_t out_fifo;
    std::size_t in_fifo;

    [[nodiscard]] bool is_ftdi() const { return vendor == 0x0403; }
    /// Half of a round trip: what passes between submitting a transfer and its first packet.
    [[nodiscard]] Duration latency() const { return high_speed ? 125us : 1000us; }
    [[nodiscard]] std::uint8_t out_endpoint(int channel) const;
    [[nodiscard]] std::uint8_t in_endpoint(int channel) const;
};

[[nodiscard]] const ModelFacts& facts_of(bench::Model model);

}  // namespace epd::standin
