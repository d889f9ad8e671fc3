#pragma once

// Between the sweep and the program under test, which forks at a USB transfer so that each fault costs only
// what follows it.

#include <cstddef>
#include <cstdint>

#include "tests/usb/setup.hpp"

namespace epd::sweep {

/// The number of a socket that takes Orders and answers each with an int. Without it the program runs to its
/// end, and lists its Transfers.
inline constexpr const char* socket_variable = "EPDFLASH_SWEEP_SOCKET";

/// In the bench folder.
inline constexpr const char* transfers_file = "transfers";
inline constexpr const char* branch_out_file = "branch.out";
inline constexpr const char* branch_err_file = "branch.err";

struct Transfer {
    /// A `reply` is a CH341A's `in`, and a `poll` an `out` that only reads the pins.
    enum class Kind : std::uint8_t { control, in, reply, poll, out };

    Kind kind = Kind::control;
    /// Equal for transfers that ask for the same.
    std::size_t digest = 0;
    /// The size of the module's event log as it began.
    std::uintmax_t log_size = 0;
    /// The data bits that an `out` moves each way.
    std::int64_t to_module = 0;
    std::int64_t to_host = 0;
};

/// Stop just ahead of a transfer, counted from 1, and answer 0; or fork there, give the child the fault, and
/// answer with its exit code.
struct Order {
    int transfer = 0;
    bool branch = false;
    bench::Fault fault{};
    std::uint32_t seed = 0;
};

}  // namespace epd::sweep

/// Called ahead of each transfer that the stand-in counts. It exports only names that begin like this.
extern "C" void libusb_sweep_branch_point(epd::sweep::Transfer::Kind kind, const std::uint8_t* data,
                                          int size);
