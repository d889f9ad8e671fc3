#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "transports/usb/device.hpp"
#include "transports/usb/errors.hpp"
#include "transports/usb/sysfs.hpp"

namespace epd::usb {
namespace {

/// "FTDI adapter at port 1-4 with serial FT5X2K1".
std::string describe_wanted(const Fixture& fixture, const Socket& socket) {
    std::string text = fixture.adapter == Adapter::ftdi ? "FTDI adapter" : "CH341A adapter";
    if (fixture.usb_id) {
        text += fmt::format(" of ID {:04x}:{:04x}", fixture.usb_id->vendor, fixture.usb_id->product);
    }
    if (!socket.port.empty()) {
        text += " at port " + socket.port;
    }
    if (!socket.serial.empty()) {
        text += " with serial " + socket.serial;
    }
    return text;
}

std::string describe_all(const std::vector<Device*>& devices) {
    std::string text;
    for (Device* device : devices) {
        device->probe();
        text.append(text.empty() ? "" : "; ").append(device->description());
    }
    return text;
}

template <typename Predicate>
std::vector<Device*> those(std::vector<Device*> devices, Predicate keep) {
    std::erase_if(devices, [&](Device* device) { return !keep(*device); });
    return devices;
}

bool is_usable(const Device& device) {
    return device.part.channels > 0;
}

std::vector<Device*> with_serial(const std::vector<Device*>& devices, const std::string& serial) {
    std::ranges::for_each(devices, &Device::probe);
    auto found = those(devices, [&](const Device& device) { return device.serial == serial; });
    // An adapter that cannot be opened matters only if it may be the one.
    const auto closed =
        those(devices, [](const Device& device) { return is_usable(device) && device.status != 0; });
    if (found.empty() && !closed.empty()) {
        throw cannot_open(fmt::format("{} to see if its serial is {}", closed.front()->description(), serial),
                          closed.front()->status);
    }
    return found;
}

void check_channel(const Device& device, int channel) {
    if (channel < 0 || channel >= device.part.channels) {
        throw invalid(fmt::format("the {} has no channel {:c} that can serve a socket", device.description(),
                                  'A' + channel),
                      device.part.channels == 1 ? "use channel A" : "use channel A or B");
    }
}

}  // namespace

Device select_device(libusb_context* context, const Fixture& fixture, const Socket& socket) {
    std::vector<Device> devices = find_devices(context, fixture.usb_id, fixture.adapter);
    std::vector<Device*> attached;
    for (Device& device : devices) {
        if (device.part.kind == fixture.adapter) {
            attached.push_back(&device);
        }
    }

    auto named = those(attached, [&](const Device& device) {
        const UsbId id = fixture.usb_id.value_or(device.id);
        return id.vendor == device.id.vendor && id.product == device.id.product &&
               (socket.port.empty() || socket.port == device.port || socket.port == id_path_of(device.port));
    });
    if (!socket.serial.empty()) {
        named = with_serial(named, socket.serial);
    }
    const auto usable = those(named, is_usable);

    const std::string wanted = describe_wanted(fixture, socket);
    if (named.empty()) {
        throw missing(
            fmt::format("no {} was found{}{}", wanted,
                        attached.empty() ? "" : "; attached: ", describe_all(attached)),
            "plug it in, or correct the fixture or --adapter; `epdflash adapters` lists what is attached");
    }
    if (usable.empty()) {
        const Device& device = *named.front();
        throw missing(fmt::format("no usable {} was found: the {} {}", wanted, device.description(),
                                  device.part.obstacle),
                      std::string(device.part.remedy));
    }
    if (usable.size() > 1) {
        throw Error(Outcome::station_error, Cause::adapter_ambiguous,
                    fmt::format("more than one {} is attached: {}", wanted, describe_all(usable)),
                    "name one by its port or serial, with --adapter or in a [[socket]] of the fixture");
    }

    Device& device = *usable.front();
    if (socket.serial.empty()) {
        device.probe();
    }
    if (device.status != LIBUSB_SUCCESS) {
        throw cannot_open(device.description(), device.status);
    }
    check_channel(device, socket.channel);
    return std::move(device);
}

}  // namespace epd::usb
