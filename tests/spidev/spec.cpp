#include "tests/spidev/spec.hpp"

#include <sstream>
#include <stdexcept>

namespace epd::board {

Spec::Spec(const std::string& words) {
    std::istringstream stream(words);
    for (std::string word; stream >> word;) {
        if (word == "pi3") {
            label = "pinctrl-bcm2835";
        } else if (word == "pi5" || word == "other") {
            label = word == "pi5" ? "pinctrl-rp1" : "300b000.pinctrl";
            chip = 4;
            has_three_wire = false;
        } else if (word == "miso") {
            miso_wired = true;
        } else if (word.starts_with("bufsiz=")) {
            bufsiz = std::stoul(word.substr(word.find('=') + 1));
        } else if (word == "no-sysfs") {
            shows_bufsiz = false;
        } else if (word == "no-spi") {
            spi_enabled = false;
        } else if (word == "deny-spi") {
            spi_denied = true;
        } else if (word == "deny-gpio") {
            gpio_denied = true;
        } else if (word == "mainline") {
            outputs_persist = false;
        } else {
            throw std::invalid_argument("no such kind of board: " + word);
        }
    }
}

}  // namespace epd::board
