#pragma once

#include <string_view>

namespace epd {

/// Whether `text` names a USB port: as the kernel does, "1-4.2", or as udev's ID_PATH does,
/// "pci-0000:00:14.0-usb-0:4.2".
[[nodiscard]] bool is_usb_port(std::string_view text);

inline constexpr std::string_view usb_port_hint =
    "write it like \"1-4.2\" or \"pci-0000:00:14.0-usb-0:4.2\", as `epdflash adapters` lists it";

/// What an ID_PATH has between the host controller and the port numbers.
inline constexpr std::string_view id_path_joint = "-usb-0:";

}  // namespace epd
