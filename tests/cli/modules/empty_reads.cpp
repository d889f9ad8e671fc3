// Preloaded ahead of the stand-in libusb, this ends a read that finds nothing with an empty packet.

#include <dlfcn.h>
#include <libusb.h>

int libusb_bulk_transfer(libusb_device_handle* dev_handle, unsigned char endpoint, unsigned char* data,
                         int length, int* actual_length, unsigned timeout) {
    const auto next =
        reinterpret_cast<decltype(&libusb_bulk_transfer)>(::dlsym(RTLD_NEXT, "libusb_bulk_transfer"));
    const int status = next(dev_handle, endpoint, data, length, actual_length, timeout);
    return (endpoint & LIBUSB_ENDPOINT_IN) != 0 && status == LIBUSB_ERROR_TIMEOUT ? LIBUSB_SUCCESS : status;
}
