#pragma once

#include <cstdint>

#include "transports/sim/socket.hpp"

namespace epd::standin {

/// As much of a W25X10 as it takes to identify and read one. Each byte holds the sum of its address's bytes.
class Flash {
public:
    void drive(const sim::HostPins& pins);
    [[nodiscard]] sim::ModulePins sense() const { return {.sda = output_}; }

private:
    [[nodiscard]] std::uint8_t reply(std::uint32_t index) const;

    sim::Level clock_ = sim::Level::low;
    sim::Level output_ = sim::Level::floating;
    std::uint32_t bits_ = 0;
    /// The opcode and the address, filled from the top.
    std::uint32_t header_ = 0;
};

}  // namespace epd::standin
