#pragma once

// What kind of board the stand-in for spidev and GPIO is.

#include <cstddef>
#include <cstdint>
#include <string>

namespace epd::board {

/// Names a bench folder, whose first device's site is what the board is wired to.
inline constexpr const char* folder_variable = "EPDFLASH_BOARD_BENCH";
/// The words of a Spec.
inline constexpr const char* spec_variable = "EPDFLASH_BOARD";

/// A Raspberry Pi 4 under Raspberry Pi OS, with no wire on MISO, unless the words say otherwise.
struct Spec {
    /// Throws for a word that README.md does not list.
    explicit Spec(const std::string& words);

    /// The header's GPIO chip. Those before it are others.
    std::string label = "pinctrl-bcm2711";
    int chip = 0;
    bool has_three_wire = true;
    bool miso_wired = false;
    std::size_t bufsiz = 4096;
    bool shows_bufsiz = true;
    bool spi_enabled = true;
    bool spi_denied = false;
    bool gpio_denied = false;
    /// An output stays driven when its line is released.
    bool outputs_persist = true;
};

}  // namespace epd::board
