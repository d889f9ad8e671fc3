#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "core/profile/fixture.hpp"
#include "core/system/descriptor.hpp"

namespace epd::spidev {

/// The state of an output: for most pins high, and for one with a "!" low. A pin that the fixture lacks is
/// skipped.
struct Drive {
    const std::optional<Pin>& pin;
    bool active;
};

/// A fixture's pins on a GPIO character device. The kernel gives a line to one holder at a time, which keeps
/// a second process off the module.
class GpioLines {
public:
    /// `label` is the chip's, or empty for a Raspberry Pi's header. The outputs take their first states in
    /// the order given.
    GpioLines(const std::string& label, const Pins& pins, std::initializer_list<Drive> outputs);

    /// Throws what the constructor would if another has one of the module's lines. It takes none, since
    /// giving a line back may move it.
    static void check_free(const std::string& label, const Pins& pins);

    /// In one request to the kernel.
    void drive(std::initializer_list<Drive> outputs) const;
    [[nodiscard]] bool is_active(const Pin& pin) const;

    [[nodiscard]] const std::string& label() const { return label_; }

private:
    /// The pin's bit in a request.
    [[nodiscard]] std::uint64_t mask_of(const Pin& pin) const;

    std::string path_;
    std::string label_;
    std::vector<Pin> held_;
    Descriptor request_;
};

}  // namespace epd::spidev
