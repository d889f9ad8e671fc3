#pragma once

// What the stand-in libusb leaves in a bench folder for each channel.

#include <cstdint>
#include <filesystem>
#include <string>

#include "core/base/clock.hpp"

namespace epd::bench {

/// Bits 0-7 are AD0-AD7 or D0-D7, and bits 8-15 are AC0-AC7.
struct PinState {
    std::uint16_t levels = 0;
    std::uint16_t outputs = 0;
    /// An FTDI channel outside MPSSE.
    bool uart = false;

    bool operator==(const PinState&) const = default;
};

struct Counters {
    std::int64_t control = 0;
    std::int64_t bulk_out = 0;
    std::int64_t bulk_in = 0;
    /// Those of `bulk_out` that do nothing but read the pins.
    std::int64_t polls = 0;
    std::int64_t bytes_out = 0;
    std::int64_t bytes_in = 0;
    /// How long the adapter spent moving pins.
    Duration wire{};
    /// How long the module held BUSY, to 50 us a period. Periods that a reset or a power cut ended are left
    /// out.
    Duration busy{};
    /// From each process's first use of the channel to the end of its last transfer.
    Duration elapsed{};

    /// What `at_transfer` counts.
    [[nodiscard]] std::int64_t transfers() const { return control + bulk_out + bulk_in; }
};

/// What the operator is to do. The stand-in obeys at the next transfer.
enum class Order : std::uint8_t { none, remove, insert, insert_blank };

/// The file `capture`. It is mapped into memory, so it is up to date however a process ends.
struct Capture {
    Counters counters;
    /// The process that last used the channel; 0 for an adapter fresh from being plugged in.
    std::int64_t process = 0;
    std::int64_t unread_replies = 0;
    PinState pins;
    bool vpp = false;
    bool vci = false;
    Order order = Order::none;
};

/// The files of one channel.
struct SiteFiles {
    SiteFiles(const std::filesystem::path& bench, const std::string& port, int channel)
        : folder(bench / port / std::string(1, static_cast<char>('A' + channel))) {}

    std::filesystem::path folder;
    std::filesystem::path capture = folder / "capture";
    /// A line each: nanoseconds on the module's clock, a space, the event.
    std::filesystem::path events = folder / "events";
    std::filesystem::path violations = folder / "violations";
    std::filesystem::path module = folder / "module";
    /// The state of each module that was replaced by a blank one, in folders 1, 2 and so on.
    std::filesystem::path finished = folder / "finished";
    std::filesystem::path vpp = folder / "vpp";
};

}  // namespace epd::bench
