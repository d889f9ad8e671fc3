#pragma once

// A preload that plays udev, sysfs and usbfs to the real libusb, for a program with one socket. The libusb
// functions that it calls itself are the stand-in's, which is linked in and not exported.

#include <algorithm>
#include <string>
#include <vector>

#include "tests/usb/standin/api.hpp"

namespace epd::usbfs {

/// The names that Linux gives to a device of the bench.
struct Node {
    libusb_device* device = nullptr;
    /// "1-4.2".
    std::string name;
    /// "/dev/bus/usb/001/002".
    std::string file;
};

[[nodiscard]] const std::vector<Node>& nodes();

/// As open(2) would for its file.
[[nodiscard]] int open_node(const Node& node);

}  // namespace epd::usbfs
