#include "transports/usb/sysfs.hpp"

#include <algorithm>
#include <filesystem>
#include <vector>

#include <fmt/core.h>

#include "core/profile/usb_port.hpp"

namespace epd::usb {
namespace {

namespace fs = std::filesystem;

/// Empty if there is none.
fs::path sysfs_folder(const std::string& name) {
    std::error_code ignored;
    return fs::canonical("/sys/bus/usb/devices/" + name, ignored);
}

std::string name_behind(const fs::path& link) {
    std::error_code ignored;
    return fs::read_symlink(link, ignored).filename();
}

/// As many as can be read: processes come and go.
std::vector<fs::path> entries_of(const fs::path& folder) {
    std::vector<fs::path> entries;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
        entries.push_back(entry->path());
    }
    return entries;
}

bool is_held_open(const std::string& file_name) {
    return std::ranges::any_of(entries_of("/proc"), [&](const fs::path& process) {
        return std::ranges::any_of(entries_of(process / "fd"),
                                   [&](const fs::path& link) { return name_behind(link) == file_name; });
    });
}

}  // namespace

std::string id_path_of(const std::string& port) {
    const std::size_t dash = port.find('-');
    std::string controller;
    std::string below;
    for (fs::path folder = sysfs_folder("usb" + port.substr(0, dash)); folder.has_relative_path();
         folder = folder.parent_path()) {
        // Of a chain of devices on one kind of bus, such as PCI bridges, udev names only the last.
        const std::string bus = name_behind(folder / "subsystem");
        if (bus != below && (bus == "pci" || bus == "platform" || bus == "amba" || bus == "acpi")) {
            controller = fmt::format("{}-{}{}{}", bus, folder.filename().string(),
                                     controller.empty() ? "" : "-", controller);
        }
        below = bus;
    }
    return controller.empty() || dash == std::string::npos
               ? ""
               : fmt::format("{}{}{}", controller, id_path_joint, port.substr(dash + 1));
}

bool serial_port_is_open(const std::string& port, int interface) {
    return std::ranges::any_of(entries_of(sysfs_folder(fmt::format("{}:1.{}", port, interface))),
                               [](const fs::path& entry) {
                                   const std::string name = entry.filename();
                                   return name.starts_with("ttyUSB") && is_held_open(name);
                               });
}

}  // namespace epd::usb
