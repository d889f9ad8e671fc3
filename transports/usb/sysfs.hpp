#pragma once

#include <string>

// What Linux knows of a USB device and libusb does not tell. `port` is the kernel's name for it: "1-4.2".

namespace epd::usb {

/// udev's ID_PATH, which has the host controller in place of the bus number and so outlasts a reboot. Empty
/// if sysfs does not show it.
[[nodiscard]] std::string id_path_of(const std::string& port);

/// Whether a process has the serial port of that interface open. Only root sees other users' processes.
[[nodiscard]] bool serial_port_is_open(const std::string& port, int interface);

}  // namespace epd::usb
