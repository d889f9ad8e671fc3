#include "transports/ch341/ch341_bridge.hpp"

#include <algorithm>
#include <utility>

#include "transports/ch341/packets.hpp"
#include "transports/ch341/transfers.hpp"
#include "transports/usb/errors.hpp"

namespace epd::ch341 {
namespace {

constexpr int interface_number = 0;
/// Linux gives all USB transfers 16 MiB together, and 32 sockets may write at once.
constexpr std::size_t longest_transfer = 4096 * packet_size;
/// A packet of nothing but waits runs for just under this.
constexpr std::chrono::milliseconds longest_packet{2};
constexpr std::chrono::milliseconds quiet_time{5};
/// Far more than the chip can hold.
constexpr int most_stale_answers = 1024;

Bytes single_lane_spi() {
    return {0xAA, 0x61, 0x00};
}

}  // namespace

Ch341Bridge::Ch341Bridge(usb::Context context, usb::Device device)
    : context_(std::move(context)), device_(std::move(device)), description_(device_.description()) {
    handle_ = device_.claim(interface_number);
}

Ch341Bridge::~Ch341Bridge() {
    libusb_release_interface(handle_.get(), interface_number);
}

Bytes Ch341Bridge::flush() {
    const Batch batch = encoder_.take();
    Bytes answers;
    for (ByteView rest = batch.packets; !rest.empty();) {
        const ByteView packets = rest.first(std::min(rest.size(), longest_transfer));
        rest = rest.subspan(packets.size());
        const Duration timeout =
            usb::patience + longest_packet * static_cast<int>(packets.size() / packet_size);
        const Exchanged result = exchange(context_.get(), handle_.get(), packets, timeout);
        pins_ = pins_after(*pins_, packets.first(result.sent));
        // A packet may have run although its acknowledgement was lost.
        levels_in_doubt_ = result.status != LIBUSB_SUCCESS && result.status != LIBUSB_ERROR_TIMEOUT;
        clear_halts(result.status);
        if (result.status == LIBUSB_ERROR_OVERFLOW) {
            throw usb::out_of_step(description_);
        }
        if (result.status != LIBUSB_SUCCESS) {
            throw usb::transfer_failed(description_, result.status);
        }
        append(answers, result.answers);
    }
    return batch.decode(answers);
}

void Ch341Bridge::synchronise() {
    // A chip with answers unread takes no packets, so those go first. The echo then proves that none is left.
    int stale = 0;
    while (stale < most_stale_answers && !read(quiet_time).value_or(Bytes{}).empty()) {
        ++stale;
    }
    const Bytes request = echo(echo_count_++);
    write(request);
    for (; stale < most_stale_answers; ++stale) {
        const std::optional<Bytes> answer = read(usb::patience);
        if (!answer) {
            throw usb::transfer_failed(description_, LIBUSB_ERROR_TIMEOUT);
        }
        if (answer->size() == reply_size(request)) {
            write(single_lane_spi());
            // Directions cannot be read. Starting from the levels found moves no pin that is still driven.
            if (std::exchange(levels_in_doubt_, false) || !pins_) {
                pins_ = {.levels = answer->back() & ~input_only, .outputs = pins_ ? pins_->outputs : 0};
            }
            encoder_.restart(*pins_);
            return;
        }
    }
    throw usb::out_of_step(description_);
}

/// A halted endpoint takes nothing until then, not even what switches VPP off.
void Ch341Bridge::clear_halts(int status) {
    if (status == LIBUSB_ERROR_PIPE) {
        libusb_clear_halt(handle_.get(), out_endpoint);
        libusb_clear_halt(handle_.get(), in_endpoint);
    }
}

void Ch341Bridge::write(Bytes packet) {
    int size = 0;
    int status = LIBUSB_ERROR_INTERRUPTED;
    while (status == LIBUSB_ERROR_INTERRUPTED && size == 0) {
        status = libusb_bulk_transfer(handle_.get(), out_endpoint, packet.data(),
                                      static_cast<int>(packet.size()), &size, usb::timeout_ms(usb::patience));
    }
    clear_halts(status);
    if (static_cast<std::size_t>(size) != packet.size()) {
        throw usb::transfer_failed(description_, status == LIBUSB_SUCCESS ? LIBUSB_ERROR_IO : status);
    }
}

std::optional<Bytes> Ch341Bridge::read(Duration timeout) {
    Bytes answer(packet_size);
    int size = 0;
    int status = LIBUSB_ERROR_INTERRUPTED;
    while (status == LIBUSB_ERROR_INTERRUPTED && size == 0) {
        status = libusb_bulk_transfer(handle_.get(), in_endpoint, answer.data(), packet_size, &size,
                                      usb::timeout_ms(timeout));
    }
    if (size == 0 && status == LIBUSB_ERROR_TIMEOUT) {
        return std::nullopt;
    }
    clear_halts(status);
    if (status != LIBUSB_SUCCESS && status != LIBUSB_ERROR_TIMEOUT && status != LIBUSB_ERROR_INTERRUPTED) {
        throw usb::transfer_failed(description_, status);
    }
    answer.resize(static_cast<std::size_t>(size));
    return answer;
}

}  // namespace epd::ch341
