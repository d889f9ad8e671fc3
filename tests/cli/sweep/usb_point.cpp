// The branch point ahead of each transfer of the stand-in libusb.

#include <string_view>

#include <unistd.h>

#include "tests/cli/sweep/branching.hpp"
#include "tests/usb/standin/device.hpp"

namespace epd::sweep {
namespace {

standin::Channel& channel() {
    return standin::all_devices().front().channel(0);
}

Transfer describe(Transfer::Kind kind, const std::uint8_t* data, int size) {
    Transfer transfer{kind, static_cast<std::size_t>(size),
                      std::filesystem::file_size(channel().log_.files().events)};
    if (kind == Transfer::Kind::out) {
        const ByteView bytes(data, static_cast<std::size_t>(size));
        transfer.digest = std::hash<std::string_view>{}({reinterpret_cast<const char*>(data), bytes.size()});
        transfer.kind = channel().engine_->is_poll(bytes) ? Transfer::Kind::poll : kind;
        const standin::Jig::Traffic traffic = channel().traffic_of(bytes);
        transfer.to_module = traffic.to_module;
        transfer.to_host = traffic.to_host;
    } else if (kind == Transfer::Kind::in && !channel().model_.is_ftdi()) {
        transfer.kind = Transfer::Kind::reply;
    }
    return transfer;
}

void inject(const bench::Injection& injection) {
    // Or the stand-in would take this for the next process, and bring the channel up afresh.
    channel().log_.capture().process = ::getpid();
    channel().schedule_ = standin::Schedule({injection});
}

}  // namespace
}  // namespace epd::sweep

void libusb_sweep_branch_point(epd::sweep::Transfer::Kind kind, const std::uint8_t* data, int size) {
    epd::sweep::branch_point({.describe = [&] { return epd::sweep::describe(kind, data, size); },
                              .inject = epd::sweep::inject,
                              .finish = [] { epd::standin::all_devices().front().finish(); }});
}
