#include "transports/spidev/errors.hpp"

#include <cerrno>
#include <system_error>

#include <fmt/core.h>

namespace epd::spidev {

Error cannot_open(std::string_view device, std::string_view group, int number) {
    if (number != EACCES && number != EPERM) {
        return call_failed(device, number);
    }
    return {
        Outcome::station_error, Cause::adapter_permission, fmt::format("no permission to open {}", device),
        fmt::format("join the group that owns it, on a Raspberry Pi with 'sudo adduser $USER {}', and log "
                    "in again",
                    group)};
}

Error call_failed(std::string_view device, int number) {
    if (number == ENODEV || number == ESHUTDOWN) {
        return {Outcome::station_error, Cause::adapter_missing, fmt::format("{} has gone", device),
                "load its driver or overlay again, or reboot"};
    }
    return {Outcome::station_error, Cause::adapter_link,
            fmt::format("the kernel failed a request to {} ({})", device,
                        std::generic_category().message(number)),
            "see what 'dmesg' says of it, and check the board's power supply"};
}

}  // namespace epd::spidev
