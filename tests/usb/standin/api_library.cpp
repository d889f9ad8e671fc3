// libusb's functions that concern no device, and the way into the bench's sysfs.

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <string>

#include <libusb.h>

#include "tests/usb/setup.hpp"

namespace {

struct ErrorText {
    int code;
    const char* name;
    const char* meaning;
};

constexpr std::array<ErrorText, 14> errors{{
    {LIBUSB_SUCCESS, "LIBUSB_SUCCESS", "Success"},
    {LIBUSB_ERROR_IO, "LIBUSB_ERROR_IO", "Input or output failed"},
    {LIBUSB_ERROR_INVALID_PARAM, "LIBUSB_ERROR_INVALID_PARAM", "Invalid parameter"},
    {LIBUSB_ERROR_ACCESS, "LIBUSB_ERROR_ACCESS", "Access denied"},
    {LIBUSB_ERROR_NO_DEVICE, "LIBUSB_ERROR_NO_DEVICE", "No such device"},
    {LIBUSB_ERROR_NOT_FOUND, "LIBUSB_ERROR_NOT_FOUND", "Not found"},
    {LIBUSB_ERROR_BUSY, "LIBUSB_ERROR_BUSY", "Busy"},
    {LIBUSB_ERROR_TIMEOUT, "LIBUSB_ERROR_TIMEOUT", "Timed out"},
    {LIBUSB_ERROR_OVERFLOW, "LIBUSB_ERROR_OVERFLOW", "Overflow"},
    {LIBUSB_ERROR_PIPE, "LIBUSB_ERROR_PIPE", "Request refused"},
    {LIBUSB_ERROR_INTERRUPTED, "LIBUSB_ERROR_INTERRUPTED", "Interrupted"},
    {LIBUSB_ERROR_NO_MEM, "LIBUSB_ERROR_NO_MEM", "Out of memory"},
    {LIBUSB_ERROR_NOT_SUPPORTED, "LIBUSB_ERROR_NOT_SUPPORTED", "Not supported"},
    {LIBUSB_ERROR_OTHER, "LIBUSB_ERROR_OTHER", "Other error"},
}};

const ErrorText& text_of(int code) {
    const auto* const found = std::ranges::find(errors, code, &ErrorText::code);
    return found == errors.end() ? errors.back() : *found;
}

}  // namespace

/// Leads the USB devices of sysfs into the bench folder, so that the machine's own never show.
extern "C" char* resolve_on_bench(const char* path, char* resolved) __asm__("realpath");
char* resolve_on_bench(const char* path, char* resolved) {
    const char* const folder = std::getenv(epd::bench::folder_variable);
    const bool is_usb = folder != nullptr && std::string_view(path).starts_with("/sys/bus/usb/");
    char* const found = ::canonicalize_file_name(is_usb ? (std::string(folder) + path).c_str() : path);
    if (found == nullptr || resolved == nullptr) {
        return found;
    }
    std::copy_n(found, std::strlen(found) + 1, resolved);
    std::free(found);
    return resolved;
}

const char* libusb_error_name(int errcode) {
    return text_of(errcode).name;
}

const char* libusb_strerror(int errcode) {
    return text_of(errcode).meaning;
}

const libusb_version* libusb_get_version() {
    static constexpr libusb_version version{1, 0, 26, 0, "", "stand-in"};
    return &version;
}

int libusb_has_capability(uint32_t capability) {
    return capability == LIBUSB_CAP_HAS_CAPABILITY || capability == LIBUSB_CAP_SUPPORTS_DETACH_KERNEL_DRIVER;
}

void libusb_set_debug(libusb_context* /*ctx*/, int /*level*/) {}

int libusb_set_option(libusb_context* /*ctx*/, libusb_option /*option*/, ...) {
    return LIBUSB_SUCCESS;
}
