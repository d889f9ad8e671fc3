#pragma once

#include <array>
#include <optional>
#include <string>

#include <libusb.h>

#include "core/base/bytes.hpp"
#include "tests/usb/standin/models.hpp"

namespace epd::standin {

/// How a device presents itself on the bus. It points into itself, so it stays where it was made.
struct Descriptors {
    Descriptors(const bench::Device& spec, std::size_t index);
    Descriptors(const Descriptors&) = delete;
    Descriptors& operator=(const Descriptors&) = delete;

    /// Nothing for an index that the device has no string for.
    [[nodiscard]] std::optional<std::string> text(std::uint8_t index) const;
    /// A string descriptor as it goes over the bus; empty where there is none.
    [[nodiscard]] Bytes string_descriptor(std::uint8_t index) const;

    std::uint8_t bus = 0;
    std::uint8_t address = 0;
    Bytes ports;
    libusb_device_descriptor device{};
    libusb_config_descriptor configuration{};

private:
    static constexpr std::size_t most_interfaces = 4;

    std::array<std::string, 3> strings_;
    std::array<libusb_interface, most_interfaces> interfaces_{};
    std::array<libusb_interface_descriptor, most_interfaces> settings_{};
    std::array<std::array<libusb_endpoint_descriptor, 3>, most_interfaces> endpoints_{};
};

}  // namespace epd::standin
