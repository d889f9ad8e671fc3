#include "transports/usb/device.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include <fmt/core.h>

#include "transports/usb/errors.hpp"

namespace epd::usb {
namespace {

void free_list(libusb_device** list) {
    libusb_free_device_list(list, 1);
}

/// As the kernel names it. Unlike the address, it stays the same when the adapter is plugged in again.
std::string port_of(libusb_device* device) {
    std::array<std::uint8_t, 7> ports{};
    const int depth = libusb_get_port_numbers(device, ports.data(), ports.size());
    std::string path = std::to_string(libusb_get_bus_number(device));
    for (int level = 0; level < depth; ++level) {
        path += fmt::format("{}{}", level == 0 ? '-' : '.', ports.at(static_cast<std::size_t>(level)));
    }
    return path;
}

}  // namespace

Context new_context() {
    libusb_context* context = nullptr;
    return Context(libusb_init(&context) == LIBUSB_SUCCESS ? context : nullptr);
}

void Device::probe() {
    libusb_device_handle* opened = nullptr;
    status = libusb_open(device.get(), &opened);
    if (status != LIBUSB_SUCCESS) {
        return;
    }
    const Handle handle(opened);
    if (serial_index != 0) {
        std::array<unsigned char, 128> text{};
        const int size = libusb_get_string_descriptor_ascii(opened, serial_index, text.data(), text.size());
        serial.assign(text.begin(), text.begin() + std::max(size, 0));
    }
}

Handle Device::claim(int interface_number) const {
    libusb_device_handle* opened = nullptr;
    int result = libusb_open(device.get(), &opened);
    Handle handle(opened);
    if (result == LIBUSB_SUCCESS) {
        // This fails when no driver is bound. If it fails otherwise, so does the claim.
        libusb_detach_kernel_driver(opened, interface_number);
        result = libusb_claim_interface(opened, interface_number);
    }
    if (result != LIBUSB_SUCCESS) {
        throw cannot_open(description(), result);
    }
    return handle;
}

std::string Device::description() const {
    return fmt::format("{} at {}{}{}", part.model, port, serial.empty() ? "" : ", serial ", serial);
}

std::vector<Device> find_devices(libusb_context* context, std::optional<UsbId> custom, Adapter custom_kind) {
    libusb_device** list = nullptr;
    const ssize_t count = libusb_get_device_list(context, &list);
    if (count < 0) {
        return {};
    }
    const Owned<libusb_device*, free_list> owner(list);

    std::vector<Device> devices;
    for (libusb_device* device : std::span(list, static_cast<std::size_t>(count))) {
        libusb_device_descriptor descriptor{};
        if (libusb_get_device_descriptor(device, &descriptor) != LIBUSB_SUCCESS) {
            continue;
        }
        const UsbId id{descriptor.idVendor, descriptor.idProduct};
        const bool is_custom = custom && custom->vendor == id.vendor && custom->product == id.product;
        std::optional<Part> part = identify(id, descriptor.bcdDevice);
        if (is_custom && (!part || part->kind == Adapter::ftdi)) {
            part = identify(part ? part->kind : custom_kind, descriptor.bcdDevice);
        }
        if (part) {
            devices.push_back({.device{libusb_ref_device(device), {}},
                               .part = *part,
                               .id = id,
                               .port = port_of(device),
                               .serial_index = descriptor.iSerialNumber});
        }
    }
    std::ranges::sort(devices, [](const Device& a, const Device& b) {
        return strverscmp(a.port.c_str(), b.port.c_str()) < 0;
    });
    return devices;
}

}  // namespace epd::usb
