#pragma once

// What is on a bench: written by a test, read by the stand-in libusb in the process under test.

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "transports/sim/socket.hpp"

namespace epd::bench {

/// Names the bench folder. Without it, the stand-in shows a bus with nothing on it.
inline constexpr const char* folder_variable = "EPDFLASH_USB_BENCH";

/// The last two are a CH341A with its jumper in the wrong place.
enum class Model { ft232h, ft2232h, ft4232h, ft2232d, ft2232ha, ft232r, ch341a, ch341a_uart, ch341a_printer };

enum class Time {
    /// Transfers return at once, and the module's clock gains their wire time over the real one.
    real,
    /// Transfers take their modelled time.
    paced,
    /// As `paced`, on a clock that moves only when slept on: nothing waits, and load changes nothing.
    modelled,
};

enum class Fault {
    /// The adapter is gone, and its pins float. Device::returns_after can bring it back.
    unplug,
    /// One transfer moves nothing and times out.
    timeout,
    /// One OUT transfer delivers a seeded part of its bytes and times out.
    short_write,
    /// One transfer ends in LIBUSB_ERROR_IO. With an odd seed it has moved its data first, and does not own
    /// up to the last packet; with an even one it moves nothing.
    io_error,
    /// The same with LIBUSB_ERROR_PIPE. A bulk endpoint then stays halted until that is cleared.
    pipe_error,
    /// The same with LIBUSB_ERROR_OVERFLOW, for the next bulk IN transfer.
    overflow,
    /// One seeded data bit on the wire, in the first transfer from then on that moves data that way.
    flip_to_module,
    flip_to_host,
    /// On a CH341A, whose every reply is a transfer: one seeded bit from the module in the next of those.
    flip_in_reply,
    /// One seeded reading of BUSY between two frames, in the first transfer from then on that has any.
    flip_busy,
    /// The module's supply drops out and comes straight back.
    power_loss,
    /// The socket is empty for the rest of the process.
    pull_module,
    sigint,
    sigterm,
    sighup,
    sigkill,
    /// Standard output and standard error become a pipe with no reader.
    close_output,
};

/// As it is spelt above.
[[nodiscard]] std::string to_string(Fault fault);

/// Counted from 1, on one channel, afresh in each process.
struct Trigger {
    /// A module event or its first words; empty for the start of the process.
    std::string event;
    int occurrence = 1;
    /// Just ahead of this many transfers later; 0 for as soon as the event is seen.
    int transfers = 0;
};

[[nodiscard]] inline Trigger at_transfer(int number) {
    return {.transfers = number};
}

[[nodiscard]] inline Trigger at_event(std::string event, int occurrence = 1, int plus_transfers = 0) {
    return {std::move(event), occurrence, plus_transfers};
}

struct Injection {
    Fault fault = Fault::unplug;
    Trigger when;
    /// The bit or byte that it falls on, counted from 0 and round and round.
    std::uint32_t seed = 1;
};

/// Someone who takes out each finished module and puts in a blank one.
struct Operator {
    int swaps = 0;
    /// A module is finished at this occurrence of `event`, counted from its insertion or its latest burn.
    std::string event = "VCI off";
    int occurrence = 1;
    bool needs_burn = true;
    int remove_after_ms = 0;
    /// The socket stays empty for this long, and until the host has pulsed RES# this often.
    int empty_ms = 500;
    int empty_probes = 1;
};

/// What is wired to one channel of an adapter.
struct Site {
    /// With no `state`, the module's files are kept in the bench folder.
    sim::ModuleSpec module;
    /// The bus that the jig is wired for, as fixtures spell it; empty for the module's own.
    std::string bus;
    /// Over the shipped wiring, as fixtures spell them: {"cs2", "AC2"}, {"vpp", "AD7"}. An empty name cuts
    /// the wire; for `vci` that means always on.
    std::map<std::string, std::string> pins;
    /// VPP has no pin, and is on while the site's `vpp` file holds "on" or "1".
    bool vpp_from_file = false;
    /// False cuts the wire from SDA to the adapter's input.
    bool sda_returned = true;
    bool empty = false;
    /// A W25X10 SPI flash in place of the module, for flashrom.
    bool flash = false;
    /// Left unread before the first process: packets on a CH341A, bytes on an FTDI part.
    int stale_replies = 0;
    /// Status-only packets that an FTDI part sends ahead of each reply.
    int empty_reads = 0;
    /// The engine swallows all that is written to it until the device has had this many USB resets.
    int deaf_until_reset = 0;
    /// Another program holds this channel.
    bool claimed = false;
    std::vector<Injection> injections;
    Operator person;
    /// When the `start` wire turns active, inactive, active and so on, in ms from the opening of the adapter.
    std::vector<int> start_edges_ms;
};

struct Device {
    Model model = Model::ft232h;
    /// Empty for a device that has none.
    std::string serial;
    /// "1-4.2". A Bench gives its devices 1-1, 1-2 and so on unless told.
    std::string port;
    /// An ID from an EEPROM; 0 for the model's own.
    std::uint16_t vendor = 0;
    std::uint16_t product = 0;
    /// The user lacks permission to open it.
    bool denied = false;
    /// Another program holds every interface.
    bool claimed = false;
    /// Once unplugged, it is back under a new address when the bus has been listed this often; 0 for never.
    int returns_after = 0;
    /// An FTDI part's first words. The rest are erased.
    std::vector<std::uint16_t> eeprom;
    Site site;
    Site site_b;
};

struct Setup {
    Time time = Time::real;
    std::vector<Device> devices;
};

/// Whether `event` is `words` or begins with them: "BURN" and "BURN 30" both match "BURN 30".
[[nodiscard]] bool begins_with(std::string_view event, std::string_view words);
/// The first word of a file; empty if there is no such file.
[[nodiscard]] std::string first_word(const std::filesystem::path& file);
/// Whether a site's `vpp` file has VPP on.
[[nodiscard]] bool says_on(const std::filesystem::path& file);

/// Both use `bench.json` in `folder`.
void save_setup(const std::filesystem::path& folder, const Setup& setup);
[[nodiscard]] Setup load_setup(const std::filesystem::path& folder);

}  // namespace epd::bench
