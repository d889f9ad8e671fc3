#include "transports/spidev/gpio_lines.hpp"

#include <algorithm>
#include <cerrno>
#include <string_view>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include "transports/spidev/errors.hpp"

namespace epd::spidev {
namespace {

/// The kernel has no more minor numbers for them.
constexpr int most_chips = 256;
constexpr const char* free_the_line =
    "close the other program, or remove the overlay that has the pin; 'gpioinfo' lists them";

struct GpioChip {
    std::string path;
    Descriptor file;
    gpiochip_info info{};
};

GpioChip find_gpio_chip(const std::string& label) {
    std::vector<std::string> others;
    std::optional<Error> trouble;
    for (int index = 0; index < most_chips; ++index) {
        GpioChip chip{.path = fmt::format("/dev/gpiochip{}", index)};
        chip.file = Descriptor(chip.path, O_RDWR);
        if (!chip.file.is_open() || ::ioctl(chip.file.get(), GPIO_GET_CHIPINFO_IOCTL, &chip.info) < 0) {
            if (const int number = errno; number != ENOENT && !trouble) {
                trouble = cannot_open(chip.path, "gpio", number);
            }
        } else if (label.empty() ? is_pi_header(chip.info.label) : label == chip.info.label) {
            return chip;
        } else {
            others.emplace_back(chip.info.label);
        }
    }
    throw trouble.value_or(Error(
        Outcome::station_error, Cause::adapter_missing,
        label.empty() ? "no GPIO chip is a Raspberry Pi's"
                      : fmt::format("no GPIO chip has the label '{}'", label),
        others.empty() ? "use a kernel with /dev/gpiochip0; in a container, pass the device through"
                       : fmt::format("set gpio_chip under [spidev] to one of {}", fmt::join(others, ", "))));
}

std::optional<Error> line_in_use(const GpioChip& chip, const std::vector<Pin>& pins) {
    for (const Pin& pin : pins) {
        gpio_v2_line_info line{};
        line.offset = pin.bit;
        if (::ioctl(chip.file.get(), GPIO_V2_GET_LINEINFO_IOCTL, &line) == 0 &&
            (line.flags & GPIO_V2_LINE_FLAG_USED) != 0) {
            const std::string_view user = line.consumer;
            return Error(
                Outcome::station_error, Cause::adapter_busy,
                fmt::format("{} is in use by '{}'", pin.name, user.empty() ? "the kernel" : user),
                user.starts_with("spi")
                    ? "that is a chip select of the kernel's: leave cs out to use it, or choose another pin"
                    : free_the_line);
        }
    }
    return std::nullopt;
}

}  // namespace

void GpioLines::check_free(const std::string& label, const Pins& pins) {
    std::vector<Pin> wanted;
    for (const auto& pin : {pins.vpp, pins.reset, pins.cs, pins.cs2, pins.dc, pins.vci, pins.busy}) {
        if (pin) {
            wanted.push_back(*pin);
        }
    }
    if (const auto in_use = line_in_use(find_gpio_chip(label), wanted)) {
        throw Error(*in_use);
    }
}

GpioLines::GpioLines(const std::string& label, const Pins& pins, std::initializer_list<Drive> outputs) {
    const GpioChip chip = find_gpio_chip(label);
    path_ = chip.path;
    label_ = chip.info.label;

    gpio_v2_line_request request{};
    std::ranges::copy(std::string_view("epdflash"), request.consumer);
    const auto add = [&](const Pin& pin) {
        if (pin.bit >= chip.info.lines) {
            throw invalid(fmt::format("the fixture uses {}, and {} has only {} lines", pin.name, label_,
                                      chip.info.lines),
                          "give the line's number on the chip, as 'gpioinfo' lists it");
        }
        request.offsets[request.num_lines++] = pin.bit;
        held_.push_back(pin);
        return mask_of(pin);
    };
    const auto add_input = [&](const Pin& pin, std::uint64_t bias) {
        gpio_v2_line_config_attribute& input = request.config.attrs[request.config.num_attrs++];
        input.attr.id = GPIO_V2_LINE_ATTR_ID_FLAGS;
        input.attr.flags = GPIO_V2_LINE_FLAG_INPUT | bias;
        input.mask = add(pin);
    };
    request.config.flags = GPIO_V2_LINE_FLAG_OUTPUT;
    gpio_v2_line_config_attribute& first = request.config.attrs[request.config.num_attrs++];
    first.attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
    for (const auto& [pin, active] : outputs) {
        if (pin) {
            const std::uint64_t mask = add(*pin);
            first.mask |= mask;
            first.attr.values |= active != pin->active_low ? mask : 0;
        }
    }
    if (pins.busy) {
        add_input(*pins.busy, 0);
    }
    if (pins.start) {
        // With its wire off, it must not start a unit.
        add_input(*pins.start,
                  pins.start->active_low ? GPIO_V2_LINE_FLAG_BIAS_PULL_UP : GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN);
    }

    if (::ioctl(chip.file.get(), GPIO_V2_GET_LINE_IOCTL, &request) == 0) {
        request_ = Descriptor(request.fd);
    } else if (errno == EBUSY) {
        throw line_in_use(chip, held_)
            .value_or(Error(Outcome::station_error, Cause::adapter_busy,
                            fmt::format("a pin of the fixture on {} is in use", path_), free_the_line));
    } else if (errno == EINVAL || errno == ENOTTY) {
        throw Error(Outcome::station_error, Cause::adapter_missing,
                    fmt::format("{} refuses version 2 of the GPIO interface", path_),
                    "use Linux 5.10 or later");
    } else {
        throw cannot_open(path_, "gpio", errno);
    }
}

std::uint64_t GpioLines::mask_of(const Pin& pin) const {
    return std::uint64_t{1} << (std::ranges::find(held_, pin.bit, &Pin::bit) - held_.begin());
}

void GpioLines::drive(std::initializer_list<Drive> outputs) const {
    gpio_v2_line_values values{};
    for (const auto& [pin, active] : outputs) {
        if (pin) {
            values.mask |= mask_of(*pin);
            values.bits |= active != pin->active_low ? mask_of(*pin) : 0;
        }
    }
    if (values.mask != 0 && ::ioctl(request_.get(), GPIO_V2_LINE_SET_VALUES_IOCTL, &values) < 0) {
        throw call_failed(path_, errno);
    }
}

bool GpioLines::is_active(const Pin& pin) const {
    gpio_v2_line_values values{.bits = 0, .mask = mask_of(pin)};
    if (::ioctl(request_.get(), GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0) {
        throw call_failed(path_, errno);
    }
    return ((values.bits & mask_of(pin)) != 0) != pin.active_low;
}

}  // namespace epd::spidev
