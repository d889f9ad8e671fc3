// The ioctls of a device's node.

#include <cerrno>
#include <cstdarg>
#include <cstring>
#include <map>

#include <linux/ioctl.h>
#include <linux/usbdevice_fs.h>
#include <sys/eventfd.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/usb/usbfs/nodes.hpp"

namespace epd::usbfs {
namespace {

int errno_of(int libusb_result) {
    switch (libusb_result) {
    case LIBUSB_ERROR_ACCESS:
        return EACCES;
    case LIBUSB_ERROR_BUSY:
        return EBUSY;
    case LIBUSB_ERROR_NOT_FOUND:
        return ENODATA;
    case LIBUSB_ERROR_NO_DEVICE:
        return ENODEV;
    case LIBUSB_ERROR_PIPE:
        return EPIPE;
    default:
        return libusb_result < 0 ? EPROTO : 0;
    }
}

/// One opening of a node. Its calls return an errno or 0.
class OpenNode {
public:
    explicit OpenNode(libusb_device_handle* handle) : handle_(handle, libusb_close) {}

    int serve(unsigned request, void* argument) {
        const auto number = [&] { return *static_cast<int*>(argument); };
        switch (request) {
        case USBDEVFS_GET_CAPABILITIES:
            *static_cast<std::uint32_t*>(argument) =
                USBDEVFS_CAP_NO_PACKET_SIZE_LIM | USBDEVFS_CAP_BULK_SCATTER_GATHER;
            return 0;
        case USBDEVFS_GETDRIVER:
            return name_driver(*static_cast<usbdevfs_getdriver*>(argument));
        case USBDEVFS_IOCTL: {
            const auto& inner = *static_cast<usbdevfs_ioctl*>(argument);
            return inner.ioctl_code == USBDEVFS_DISCONNECT
                       ? errno_of(libusb_detach_kernel_driver(handle_.get(), inner.ifno))
                       : ENOTTY;
        }
        case USBDEVFS_CLAIMINTERFACE:
            return errno_of(libusb_claim_interface(handle_.get(), number()));
        case USBDEVFS_RELEASEINTERFACE:
            return errno_of(libusb_release_interface(handle_.get(), number()));
        case USBDEVFS_CLEAR_HALT:
            return errno_of(libusb_clear_halt(handle_.get(), low_byte(number())));
        case USBDEVFS_RESET:
            return errno_of(libusb_reset_device(handle_.get()));
        case USBDEVFS_SUBMITURB:
            return submit(*static_cast<usbdevfs_urb*>(argument));
        case USBDEVFS_DISCARDURB: {
            const auto found = flying_.find(static_cast<usbdevfs_urb*>(argument));
            return found != flying_.end() && libusb_cancel_transfer(found->second) == LIBUSB_SUCCESS ? 0
                                                                                                     : EINVAL;
        }
        case USBDEVFS_REAPURBNDELAY:
            return reap(*static_cast<usbdevfs_urb**>(argument));
        default:
            return ENOTTY;
        }
    }

private:
    int name_driver(usbdevfs_getdriver& query) {
        std::ranges::copy("serial", &query.driver[0]);
        return libusb_kernel_driver_active(handle_.get(), static_cast<int>(query.interface)) == 1 ? 0
                                                                                                  : ENODATA;
    }

    int submit(usbdevfs_urb& urb) {
        auto* const buffer = static_cast<unsigned char*>(urb.buffer);
        if (urb.type == USBDEVFS_URB_TYPE_CONTROL) {
            libusb_control_setup setup{};
            std::memcpy(&setup, buffer, sizeof setup);
            const int result =
                libusb_control_transfer(handle_.get(), setup.bmRequestType, setup.bRequest, setup.wValue,
                                        setup.wIndex, buffer + sizeof setup, setup.wLength, 0);
            land(urb, errno_of(result), std::max(result, 0));
            return 0;
        }
        libusb_transfer* const transfer = libusb_alloc_transfer(0);
        libusb_fill_bulk_transfer(transfer, handle_.get(), urb.endpoint, buffer, urb.buffer_length, on_finish,
                                  this, 0);
        const int status = libusb_submit_transfer(transfer);
        if (status == LIBUSB_SUCCESS) {
            flying_[&urb] = transfer;
        } else {
            libusb_free_transfer(transfer);
        }
        return errno_of(status);
    }

    static void on_finish(libusb_transfer* transfer) {
        // In the order of libusb_transfer_status.
        constexpr std::array errors{0, EPROTO, ETIME, ENOENT, EPIPE, ESHUTDOWN, EOVERFLOW};
        OpenNode& node = *static_cast<OpenNode*>(transfer->user_data);
        const auto flight =
            std::ranges::find_if(node.flying_, [&](const auto& one) { return one.second == transfer; });
        node.land(*flight->first, errors.at(transfer->status), transfer->actual_length);
        node.flying_.erase(flight);
        libusb_free_transfer(transfer);
    }

    void land(usbdevfs_urb& urb, int error, int size) {
        urb.status = -error;
        urb.actual_length = size;
        landed_.push_back(&urb);
    }

    /// The node always polls as ready, so this is where time passes.
    int reap(usbdevfs_urb*& urb) {
        if (landed_.empty() && !flying_.empty()) {
            timeval wait{.tv_usec = 500};
            libusb_handle_events_timeout(nullptr, &wait);
        }
        if (landed_.empty()) {
            return EAGAIN;
        }
        urb = landed_.front();
        landed_.pop_front();
        return 0;
    }

    std::unique_ptr<libusb_device_handle, decltype(&libusb_close)> handle_;
    std::map<usbdevfs_urb*, libusb_transfer*> flying_;
    std::deque<usbdevfs_urb*> landed_;
};

/// By descriptor. One that was closed stays until its number is used again.
std::map<int, OpenNode>& open_nodes() {
    static auto* const all = new std::map<int, OpenNode>();
    return *all;
}

}  // namespace

int open_node(const Node& node) {
    libusb_device_handle* handle = nullptr;
    if (const int status = libusb_open(node.device, &handle); status != LIBUSB_SUCCESS) {
        errno = errno_of(status);
        return -1;
    }
    const int file = ::eventfd(0, EFD_CLOEXEC);
    open_nodes().insert_or_assign(file, OpenNode(handle));
    return file;
}

int ioctl_hook(int file, unsigned long request, ...) __asm__("ioctl");
int ioctl_hook(int file, unsigned long request, ...) {
    std::va_list more;
    va_start(more, request);
    void* const argument = va_arg(more, void*);
    va_end(more);
    if (_IOC_TYPE(request) != 'U' || !open_nodes().contains(file)) {
        return static_cast<int>(::syscall(SYS_ioctl, file, request, argument));
    }
    const int error = open_nodes().at(file).serve(static_cast<unsigned>(request), argument);
    if (error != 0) {
        errno = error;
    }
    return error == 0 ? 0 : -1;
}

}  // namespace epd::usbfs
