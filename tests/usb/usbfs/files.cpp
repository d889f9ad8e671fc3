// The files that libusb opens: a device's attributes in sysfs, and its node.

#include <cerrno>
#include <cstdarg>

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "tests/usb/usbfs/nodes.hpp"

namespace epd::usbfs {
namespace {

/// libusb's structures begin as the descriptors do on the bus, on a little-endian machine.
template <typename Descriptor>
std::string on_the_bus(const Descriptor& descriptor) {
    return {reinterpret_cast<const char*>(&descriptor), descriptor.bLength};
}

std::string descriptors_file(const standin::Descriptors& descriptors) {
    libusb_config_descriptor configuration = descriptors.configuration;
    std::string interfaces;
    for (const libusb_interface& each : std::span(configuration.interface, configuration.bNumInterfaces)) {
        interfaces += on_the_bus(*each.altsetting);
        for (const auto& endpoint : std::span(each.altsetting->endpoint, each.altsetting->bNumEndpoints)) {
            interfaces += on_the_bus(endpoint);
        }
    }
    configuration.wTotalLength = static_cast<std::uint16_t>(configuration.bLength + interfaces.size());
    return on_the_bus(descriptors.device) + on_the_bus(configuration) + interfaces;
}

int file_holding(const std::string& contents) {
    const int file = ::memfd_create("attribute", MFD_CLOEXEC);
    return ::pwrite(file, contents.data(), contents.size(), 0) < 0 ? -1 : file;
}

int open_usb_file(std::string_view path) {
    for (const Node& node : nodes()) {
        if (path == node.file) {
            return open_node(node);
        }
        const standin::Device& device = *node.device->device;
        for (const auto& [name, contents] : {std::pair{"descriptors", descriptors_file(device.descriptors())},
                                             {"busnum", std::to_string(device.descriptors().bus) + "\n"},
                                             {"devnum", std::to_string(device.descriptors().address) + "\n"},
                                             {"speed", device.model().high_speed ? "480\n" : "12\n"},
                                             {"bConfigurationValue", "1\n"}}) {
            if (path == "/sys/bus/usb/devices/" + node.name + "/" + name) {
                return file_holding(contents);
            }
        }
    }
    errno = ENOENT;
    return -1;
}

int open_any_file(const char* path, int flags, mode_t mode) {
    const std::string_view name(path);
    return name.starts_with("/sys/bus/usb/") || name.starts_with("/dev/bus/usb/")
               ? open_usb_file(name)
               : static_cast<int>(::syscall(SYS_openat, AT_FDCWD, path, flags, mode));
}

}  // namespace

// The C library's headers may define its own names inline, so these have others in the source.
int open_hook(const char* path, int flags, ...) __asm__("open");
int checked_open_hook(const char* path, int flags) __asm__("__open_2");
int statfs_hook(const char* path, struct statfs* facts) __asm__("statfs");
int timerfd_hook() __asm__("timerfd_create");

int open_hook(const char* path, int flags, ...) {
    std::va_list more;
    va_start(more, flags);
    const mode_t mode = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(more, mode_t) : 0;
    va_end(more);
    return open_any_file(path, flags, mode);
}

int checked_open_hook(const char* path, int flags) {
    return open_any_file(path, flags, 0);
}

int statfs_hook(const char* path, struct statfs* facts) {
    if (std::string_view(path) == "/sys") {
        *facts = {.f_type = SYSFS_MAGIC};
        return 0;
    }
    return static_cast<int>(::syscall(SYS_statfs, path, facts));
}

/// The kernel's timer would not follow the modelled clock. Without one, libusb watches the clock itself.
int timerfd_hook() {
    errno = ENOSYS;
    return -1;
}

}  // namespace epd::usbfs
