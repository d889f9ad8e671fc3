// What libusb asks of libudev: a list of the devices, and a monitor, which here never has news.

#include <fmt/core.h>
#include <sys/eventfd.h>

#include "tests/usb/usbfs/nodes.hpp"

using epd::usbfs::Node;
using epd::usbfs::nodes;

const std::vector<Node>& epd::usbfs::nodes() {
    // Never destroyed, as the devices are not.
    static const std::vector<Node>* const all = [] {
        auto found = std::make_unique<std::vector<Node>>();
        for (libusb_device& each : standin::context_or_default(nullptr).devices) {
            found->push_back({&each, each.device->spec().port,
                              fmt::format("/dev/bus/usb/{:03}/{:03}", libusb_get_bus_number(&each),
                                          libusb_get_device_address(&each))});
        }
        return found.release();
    }();
    return *all;
}

// A list entry and a device are both a Node. Every other object is the list of nodes, and is never looked at.
extern "C" {

const void* udev_new() {
    return &nodes();
}
const void* udev_monitor_new_from_netlink(const void* udev, const char* /*name*/) {
    return udev;
}
const void* udev_enumerate_new(const void* udev) {
    return udev;
}

int udev_monitor_filter_add_match_subsystem_devtype() {
    return 0;
}
int udev_monitor_enable_receiving() {
    return 0;
}
int udev_monitor_get_fd() {
    static const int quiet = ::eventfd(0, EFD_CLOEXEC);
    return quiet;
}
const Node* udev_monitor_receive_device() {
    return nullptr;
}

int udev_enumerate_add_match_subsystem() {
    return 0;
}
int udev_enumerate_add_match_property() {
    return 0;
}
int udev_enumerate_scan_devices() {
    return 0;
}
const Node* udev_enumerate_get_list_entry() {
    return nodes().empty() ? nullptr : nodes().data();
}
const Node* udev_list_entry_get_next(const Node* entry) {
    return entry == &nodes().back() ? nullptr : entry + 1;
}
const char* udev_list_entry_get_name(const Node* entry) {
    return entry->name.c_str();
}

const Node* udev_device_new_from_syspath(const void* /*udev*/, const char* name) {
    return &*std::ranges::find(nodes(), name, &Node::name);
}
const char* udev_device_get_devnode(const Node* node) {
    return node->file.c_str();
}
const char* udev_device_get_sysname(const Node* node) {
    return node->name.c_str();
}

void* udev_device_unref() {
    return nullptr;
}
void* udev_enumerate_unref() {
    return nullptr;
}
void* udev_monitor_unref() {
    return nullptr;
}
void* udev_unref() {
    return nullptr;
}
}
