#include "transports/usb/reset.hpp"

#include <vector>

#include "transports/usb/device.hpp"
#include "transports/usb/sysfs.hpp"

namespace epd::usb {

int reset_unless_shared(libusb_device_handle* handle, const std::string& port, int own_interface) {
    libusb_config_descriptor* found = nullptr;
    int status = libusb_get_active_config_descriptor(libusb_get_device(handle), &found);
    const Owned<libusb_config_descriptor, libusb_free_config_descriptor> configuration(found);

    // The claims are kept through the reset, so that nobody starts to use a channel meanwhile.
    std::vector<int> claimed;
    for (int other = 0; status == LIBUSB_SUCCESS && other < configuration->bNumInterfaces; ++other) {
        if (other == own_interface) {
            continue;
        }
        if (libusb_kernel_driver_active(handle, other) == 1) {
            status = serial_port_is_open(port, other) ? LIBUSB_ERROR_BUSY : LIBUSB_SUCCESS;
        } else if (status = libusb_claim_interface(handle, other); status == LIBUSB_SUCCESS) {
            claimed.push_back(other);
        }
    }
    if (status == LIBUSB_SUCCESS) {
        status = libusb_reset_device(handle);
    }
    for (const int other : claimed) {
        libusb_release_interface(handle, other);
    }
    // It has come back as a new device, and this handle is dead.
    return status == LIBUSB_ERROR_NOT_FOUND ? LIBUSB_ERROR_NO_DEVICE : status;
}

}  // namespace epd::usb
