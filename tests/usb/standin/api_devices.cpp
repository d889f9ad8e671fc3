// libusb's functions for finding, opening and claiming devices.

#include <algorithm>
#include <utility>

#include "tests/usb/standin/api.hpp"

using epd::standin::Descriptors;
using epd::standin::Device;

namespace {

libusb_context* new_context() {
    auto context = std::make_unique<libusb_context>();
    for (Device& device : epd::standin::all_devices()) {
        context->devices.push_back({context.get(), &device});
    }
    // Newest first, as Linux lists them: nothing may rely on the order of the ports.
    std::ranges::reverse(context->devices);
    return context.release();
}

const Descriptors& descriptors_of(libusb_device* dev) {
    return dev->device->descriptors();
}

/// Runs `action` under the device's lock, if the device is there and has such an interface.
template <typename Action>
int with_interface(libusb_device_handle* handle, int interface, Action action) {
    Device& device = handle->device;
    if (interface < 0 || interface >= device.model().interfaces) {
        return LIBUSB_ERROR_NOT_FOUND;
    }
    const auto lock = device.lock();
    return handle->is_alive() ? action(device) : LIBUSB_ERROR_NO_DEVICE;
}

int succeed_if_present(libusb_device_handle* handle) {
    return handle->is_alive() ? LIBUSB_SUCCESS : LIBUSB_ERROR_NO_DEVICE;
}

}  // namespace

libusb_context& epd::standin::context_or_default(libusb_context* context) {
    if (context != nullptr) {
        return *context;
    }
    static libusb_context* const fallback = new_context();
    return *fallback;
}

int libusb_init(libusb_context** ctx) {
    if (ctx != nullptr) {
        *ctx = new_context();
    }
    return LIBUSB_SUCCESS;
}

void libusb_exit(libusb_context* ctx) {
    delete ctx;
}

ssize_t libusb_get_device_list(libusb_context* ctx, libusb_device*** list) {
    std::vector<libusb_device>& devices = epd::standin::context_or_default(ctx).devices;
    *list = new libusb_device*[devices.size() + 1]();
    ssize_t count = 0;
    for (libusb_device& dev : devices) {
        if (dev.device->shows_in_list()) {
            (*list)[count++] = &dev;
        }
    }
    return count;
}

void libusb_free_device_list(libusb_device** list, int /*unref_devices*/) {
    delete[] list;
}

libusb_device* libusb_ref_device(libusb_device* dev) {
    return dev;
}

void libusb_unref_device(libusb_device* /*dev*/) {}

libusb_device* libusb_get_parent(libusb_device* /*dev*/) {
    return nullptr;
}

std::uint8_t libusb_get_bus_number(libusb_device* dev) {
    return descriptors_of(dev).bus;
}

std::uint8_t libusb_get_device_address(libusb_device* dev) {
    return descriptors_of(dev).address;
}

std::uint8_t libusb_get_port_number(libusb_device* dev) {
    return descriptors_of(dev).ports.back();
}

int libusb_get_port_numbers(libusb_device* dev, std::uint8_t* port_numbers, int port_numbers_len) {
    const epd::Bytes& ports = descriptors_of(dev).ports;
    if (std::ssize(ports) > port_numbers_len) {
        return LIBUSB_ERROR_OVERFLOW;
    }
    std::ranges::copy(ports, port_numbers);
    return static_cast<int>(ports.size());
}

int libusb_get_device_speed(libusb_device* dev) {
    return dev->device->model().high_speed ? LIBUSB_SPEED_HIGH : LIBUSB_SPEED_FULL;
}

int libusb_get_max_packet_size(libusb_device* dev, unsigned char /*endpoint*/) {
    return static_cast<int>(dev->device->model().packet_size);
}

int libusb_get_max_iso_packet_size(libusb_device* dev, unsigned char endpoint) {
    return libusb_get_max_packet_size(dev, endpoint);
}

int libusb_get_device_descriptor(libusb_device* dev, libusb_device_descriptor* desc) {
    *desc = descriptors_of(dev).device;
    return LIBUSB_SUCCESS;
}

int libusb_get_config_descriptor(libusb_device* dev, std::uint8_t config_index,
                                 libusb_config_descriptor** config) {
    if (config_index != 0) {
        return LIBUSB_ERROR_NOT_FOUND;
    }
    *config = new libusb_config_descriptor(descriptors_of(dev).configuration);
    return LIBUSB_SUCCESS;
}

int libusb_get_active_config_descriptor(libusb_device* dev, libusb_config_descriptor** config) {
    return libusb_get_config_descriptor(dev, 0, config);
}

void libusb_free_config_descriptor(libusb_config_descriptor* config) {
    delete config;
}

int libusb_get_string_descriptor_ascii(libusb_device_handle* dev_handle, std::uint8_t desc_index,
                                       unsigned char* data, int length) {
    if (desc_index == 0 || length < 1) {
        return LIBUSB_ERROR_INVALID_PARAM;
    }
    const std::optional<std::string> text = dev_handle->device.descriptors().text(desc_index);
    if (!text || !dev_handle->is_alive()) {
        return text ? LIBUSB_ERROR_NO_DEVICE : LIBUSB_ERROR_PIPE;
    }
    const int copied = std::min(static_cast<int>(text->size()), length - 1);
    *std::copy_n(text->begin(), copied, data) = 0;
    return copied;
}

int libusb_open(libusb_device* dev, libusb_device_handle** dev_handle) {
    if (!dev->device->present()) {
        return LIBUSB_ERROR_NO_DEVICE;
    }
    if (dev->device->spec().denied) {
        return LIBUSB_ERROR_ACCESS;
    }
    *dev_handle = new libusb_device_handle{dev, *dev->device};
    return LIBUSB_SUCCESS;
}

libusb_device_handle* libusb_open_device_with_vid_pid(libusb_context* ctx, std::uint16_t vendor_id,
                                                      std::uint16_t product_id) {
    libusb_device_handle* handle = nullptr;
    for (libusb_device& dev : epd::standin::context_or_default(ctx).devices) {
        const libusb_device_descriptor& descriptor = descriptors_of(&dev).device;
        if (descriptor.idVendor == vendor_id && descriptor.idProduct == product_id) {
            libusb_open(&dev, &handle);
            break;
        }
    }
    return handle;
}

void libusb_close(libusb_device_handle* dev_handle) {
    if (dev_handle == nullptr) {
        return;
    }
    const std::unique_ptr<libusb_device_handle> handle(dev_handle);
    epd::standin::abandon_transfers(*handle);
    const auto lock = handle->device.lock();
    for (int interface = 0; interface < handle->device.model().interfaces; ++interface) {
        handle->device.release(interface, dev_handle);
    }
}

libusb_device* libusb_get_device(libusb_device_handle* dev_handle) {
    return dev_handle->parent;
}

int libusb_claim_interface(libusb_device_handle* dev_handle, int interface_number) {
    return with_interface(dev_handle, interface_number, [&](Device& device) -> int {
        bool& bound = device.kernel_driver(interface_number);
        bound = bound && !dev_handle->auto_detach;
        return bound ? LIBUSB_ERROR_BUSY : device.claim(interface_number, dev_handle);
    });
}

int libusb_release_interface(libusb_device_handle* dev_handle, int interface_number) {
    return with_interface(dev_handle, interface_number,
                          [&](Device& device) { return device.release(interface_number, dev_handle); });
}

int libusb_kernel_driver_active(libusb_device_handle* dev_handle, int interface_number) {
    return with_interface(dev_handle, interface_number, [&](Device& device) {
        return device.kernel_driver(interface_number) && !device.is_held_elsewhere(interface_number) ? 1 : 0;
    });
}

int libusb_detach_kernel_driver(libusb_device_handle* dev_handle, int interface_number) {
    return with_interface(dev_handle, interface_number, [&](Device& device) {
        return std::exchange(device.kernel_driver(interface_number), false) ? LIBUSB_SUCCESS
                                                                            : LIBUSB_ERROR_NOT_FOUND;
    });
}

int libusb_attach_kernel_driver(libusb_device_handle* dev_handle, int interface_number) {
    return with_interface(dev_handle, interface_number, [&](Device& device) {
        return std::exchange(device.kernel_driver(interface_number), true) ? LIBUSB_ERROR_BUSY
                                                                           : LIBUSB_SUCCESS;
    });
}

int libusb_set_auto_detach_kernel_driver(libusb_device_handle* dev_handle, int enable) {
    dev_handle->auto_detach = enable != 0;
    return LIBUSB_SUCCESS;
}

int libusb_get_configuration(libusb_device_handle* dev, int* config) {
    *config = 1;
    return succeed_if_present(dev);
}

int libusb_set_configuration(libusb_device_handle* dev_handle, int configuration) {
    return configuration == 1 ? succeed_if_present(dev_handle) : LIBUSB_ERROR_NOT_FOUND;
}

int libusb_set_interface_alt_setting(libusb_device_handle* dev_handle, int /*interface_number*/,
                                     int alternate_setting) {
    return alternate_setting == 0 ? succeed_if_present(dev_handle) : LIBUSB_ERROR_NOT_FOUND;
}

int libusb_clear_halt(libusb_device_handle* dev_handle, unsigned char endpoint) {
    return with_interface(dev_handle, 0, [&](Device& device) {
        device.clear_halt(endpoint);
        return LIBUSB_SUCCESS;
    });
}

int libusb_reset_device(libusb_device_handle* dev_handle) {
    return with_interface(dev_handle, 0, [&](Device& device) {
        device.reset(dev_handle);
        return LIBUSB_SUCCESS;
    });
}
