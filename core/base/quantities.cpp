#include "core/base/quantities.hpp"

#include <fmt/core.h>

namespace epd {

std::string to_string(Millivolts voltage) {
    return fmt::format("{} V", voltage.volts());
}

std::string to_string(Temperature temperature) {
    return fmt::format("{} C", temperature.celsius());
}

std::string to_string(Hertz frequency) {
    if (frequency.value >= 1'000'000) {
        return fmt::format("{:g} MHz", frequency.value / 1e6);
    }
    if (frequency.value >= 1'000) {
        return fmt::format("{:g} kHz", frequency.value / 1e3);
    }
    return fmt::format("{} Hz", frequency.value);
}

}  // namespace epd
