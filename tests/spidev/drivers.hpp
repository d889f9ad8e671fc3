#pragma once

// The kernel's side of each device. A call returns what the system call would, or minus an errno.

#include <functional>
#include <span>

#include <linux/gpio.h>
#include <linux/spi/spidev.h>

#include "tests/spidev/board.hpp"

namespace epd::board {

/// /dev/spidev0.0, on a controller with 8-bit words whose chip select is a GPIO.
class SpiDriver {
public:
    explicit SpiDriver(Board& board);

    int ioctl(unsigned long request, void* argument);
    int message(std::span<const spi_ioc_transfer> transfers);

private:
    int set_mode(std::uint32_t mode);
    [[nodiscard]] int check(std::span<const spi_ioc_transfer> transfers) const;
    int run(std::span<const spi_ioc_transfer> transfers, const Call& call);

    Board& board_;
    /// It outlasts the process, in the site's file `mode`.
    std::uint32_t mode_ = 0;
    std::uint32_t speed_hz_ = 125'000'000;
};

/// The lines of one GPIO_V2_GET_LINE_IOCTL.
struct LineRequest {
    std::vector<unsigned> lines;
    std::uint64_t outputs = 0;
    std::uint64_t active_low = 0;
};

/// On /dev/gpiochipN. `open_request` makes the descriptor of a request that is granted.
int chip_ioctl(Board& board, int chip, unsigned long request, void* argument,
               const std::function<int(LineRequest)>& open_request);
int lines_ioctl(Board& board, const LineRequest& held, unsigned long request, void* argument);

}  // namespace epd::board
