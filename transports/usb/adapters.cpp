#include "transports/usb/adapters.hpp"

#include <fmt/core.h>

#include "transports/usb/device.hpp"
#include "transports/usb/errors.hpp"
#include "transports/usb/sysfs.hpp"

namespace epd::usb {
namespace {

std::string problem_of(const Device& device) {
    if (device.part.channels == 0) {
        return fmt::format("it {}; {}", device.part.obstacle, device.part.remedy);
    }
    if (device.status != LIBUSB_SUCCESS) {
        const Error error = cannot_open(device.part.model, device.status);
        return fmt::format("{}; {}", error.what(), error.hint());
    }
    return {};
}

}  // namespace

std::vector<AdapterInfo> list_adapters(std::optional<UsbId> also, Adapter kind_of_also) {
    const Context context = new_context();
    if (!context) {
        return {};
    }
    std::vector<AdapterInfo> adapters;
    for (Device& device : find_devices(context.get(), also, kind_of_also)) {
        device.probe();
        adapters.push_back({.kind = device.part.kind,
                            .model = std::string(device.part.model),
                            .id = device.id,
                            .port = device.port,
                            .id_path = id_path_of(device.port),
                            .serial = device.serial,
                            .channels = device.part.channels,
                            .problem = problem_of(device)});
    }
    return adapters;
}

}  // namespace epd::usb
