#pragma once

#include <cstddef>

#include "core/base/bytes.hpp"
#include "core/base/clock.hpp"
#include "transports/usb/device.hpp"

namespace epd::ch341 {

inline constexpr std::uint8_t out_endpoint = 0x02;
inline constexpr std::uint8_t in_endpoint = 0x82;

struct Exchanged {
    /// How much went out, also after a failure.
    std::size_t sent = 0;
    /// The answers laid end to end.
    Bytes answers;
    /// A libusb error code. An answer of the wrong size is an overflow.
    int status = LIBUSB_SUCCESS;
};

/// Sends `packets` as one transfer, with reads queued beside it: every answer ends a transfer of its own, and
/// the chip hangs when more than four are unread.
[[nodiscard]] Exchanged exchange(libusb_context* context, libusb_device_handle* handle, ByteView packets,
                                 Duration timeout);

}  // namespace epd::ch341
