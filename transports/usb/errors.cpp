#include "transports/usb/errors.hpp"

#include <utility>

#include <fmt/core.h>
#include <libusb.h>

namespace epd::usb {
namespace {

Error unreliable(const std::string& message) {
    return {Outcome::station_error, Cause::adapter_link, message,
            "check the USB cable and the hub's power, and plug the adapter in again"};
}

}  // namespace

Error missing(const std::string& message, std::string hint) {
    return {Outcome::station_error, Cause::adapter_missing, message, std::move(hint)};
}

Error no_usb() {
    return missing("no adapter was found: this system gives no access to USB",
                   "plug the adapter in; in a container or virtual machine, pass it through");
}

Error cannot_open(std::string_view adapter, int status) {
    switch (status) {
    case LIBUSB_ERROR_ACCESS:
        return {Outcome::station_error, Cause::adapter_permission,
                fmt::format("no permission to open the {}", adapter),
                "install the udev rule 60-epdflash.rules, and plug the adapter in again; from a remote "
                "login, also join the plugdev group"};
    case LIBUSB_ERROR_BUSY:
        return {Outcome::station_error, Cause::adapter_busy,
                fmt::format("the {} is busy: it is in use by another program or socket", adapter),
                "close the other program, or give each socket an adapter or channel of its own"};
    default:
        return transfer_failed(adapter, status);
    }
}

Error transfer_failed(std::string_view adapter, int status) {
    switch (status) {
    case LIBUSB_ERROR_NO_DEVICE:
        return missing(fmt::format("the {} was unplugged", adapter),
                       "check the USB cable and plug it in again");
    case LIBUSB_ERROR_TIMEOUT:
        return unreliable(fmt::format("a USB transfer with the {} timed out", adapter));
    default:
        return unreliable(
            fmt::format("a USB transfer with the {} failed ({})", adapter, libusb_error_name(status)));
    }
}

Error out_of_step(std::string_view adapter) {
    return unreliable(fmt::format("the {} sent replies that were not asked for", adapter));
}

}  // namespace epd::usb
