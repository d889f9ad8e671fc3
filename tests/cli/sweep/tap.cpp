// Preloaded into the program under test, this puts a branch point ahead of each of its USB transfers.

#include <dlfcn.h>
#include <libusb.h>
#include <sys/mman.h>

#include "tests/cli/sweep/protocol.hpp"

namespace {

using Kind = epd::sweep::Transfer::Kind;

/// A blocking transfer may be made of an asynchronous one, and counts once.
bool blocking = false;

template <typename Function>
Function* next(const char* name) {
    return reinterpret_cast<Function*>(::dlsym(RTLD_NEXT, name));
}

void before_bulk(unsigned char endpoint, const unsigned char* data, int length) {
    libusb_sweep_branch_point((endpoint & LIBUSB_ENDPOINT_IN) != 0 ? Kind::in : Kind::out, data, length);
}

}  // namespace

// A branch may share the trunk's address space, where it must leave the ledger's index mapped.
int munmap(void* /*address*/, std::size_t /*size*/) noexcept {
    return 0;
}

int libusb_submit_transfer(libusb_transfer* transfer) {
    static auto* const real = next<decltype(libusb_submit_transfer)>("libusb_submit_transfer");
    if (!blocking) {
        before_bulk(transfer->endpoint, transfer->buffer, transfer->length);
    }
    return real(transfer);
}

int libusb_bulk_transfer(libusb_device_handle* dev_handle, unsigned char endpoint, unsigned char* data,
                         int length, int* actual_length, unsigned int timeout) {
    static auto* const real = next<decltype(libusb_bulk_transfer)>("libusb_bulk_transfer");
    before_bulk(endpoint, data, length);
    blocking = true;
    const int status = real(dev_handle, endpoint, data, length, actual_length, timeout);
    blocking = false;
    return status;
}

int libusb_control_transfer(libusb_device_handle* dev_handle, std::uint8_t request_type,
                            std::uint8_t bRequest, std::uint16_t wValue, std::uint16_t wIndex,
                            unsigned char* data, std::uint16_t wLength, unsigned int timeout) {
    static auto* const real = next<decltype(libusb_control_transfer)>("libusb_control_transfer");
    if ((request_type & LIBUSB_REQUEST_TYPE_VENDOR) != 0) {
        libusb_sweep_branch_point(Kind::control, nullptr, bRequest << 16U | wValue);
    }
    return real(dev_handle, request_type, bRequest, wValue, wIndex, data, wLength, timeout);
}
