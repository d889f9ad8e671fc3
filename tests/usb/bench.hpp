#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/process.hpp"
#include "tests/usb/capture.hpp"
#include "tests/usb/setup.hpp"

namespace epd::bench {

/// What happened on one channel since the bench was made or `clear_results` was called.
struct Results {
    /// The module's events, with "INJECT unplug" as an injection falls due and "FLIPPED" as a bit is.
    test::Words events;
    /// When each was noticed, which is at the end of a USB packet.
    std::vector<Duration> event_times;
    /// The adapter's and the module's.
    test::Words violations;
    Counters counters;
    /// As they are now.
    PinState pins;
    bool vpp = false;
    bool vci = false;

    /// How many events are `words` or begin with them.
    [[nodiscard]] int count(std::string_view words) const;
};

/// Simulated adapters with modules on them, for programs that link libusb. Pins and OTP last from one run to
/// the next.
///
///     Bench bench({.site = {.module = {.chip = "ssd1675a"}}});
///     bench.site().injections = {{Fault::sigint, at_event("BURN 30")}};
///     const test::Finished finished = bench.run({.arguments = {program, "status"}});
///     CHECK_FALSE(bench.results().vpp);
class Bench {
public:
    /// With nothing attached.
    explicit Bench(Time time = Time::modelled);
    explicit Bench(Device device, Time time = Time::modelled);

    /// Returns the index that the other functions take.
    std::size_t add(Device device);
    /// A change applies to the processes started after it.
    [[nodiscard]] Device& device(std::size_t index = 0) { return setup_.devices.at(index); }
    [[nodiscard]] Site& site(std::size_t index = 0, int channel = 0);
    void set_time(Time time) { setup_.time = time; }

    /// Puts a folder into the sysfs that programs see, as /sys/bus/usb/devices/`name`. Each step of `path` is
    /// a device, as "pci/0000:00:14.0" with its subsystem or as "pci0000:00" with none.
    void add_to_sysfs(const std::string& name, const std::vector<std::string>& path) const;

    /// Writes the set-up out and returns the variables that put a process on this bench.
    [[nodiscard]] std::map<std::string, std::string> environment() const;
    /// `launch` with `environment()` added, for a test::Process.
    [[nodiscard]] test::Launch attach(test::Launch launch) const;
    [[nodiscard]] test::Finished run(const test::Launch& launch) const { return test::run(attach(launch)); }

    [[nodiscard]] Results results(std::size_t index = 0, int channel = 0) const;
    /// Empties every log and counter, between runs. Pins and modules stay as they are.
    void clear_results() const;
    /// Has the operator act in a running process.
    void order(Order what, std::size_t index = 0, int channel = 0) const;

    /// `files().module` is the module's state folder, and `files().vpp` the file that VPP can follow.
    [[nodiscard]] SiteFiles files(std::size_t index = 0, int channel = 0) const;
    [[nodiscard]] const std::filesystem::path& folder() const { return folder_.path(); }

private:
    test::TempDir folder_;
    Setup setup_;
};

}  // namespace epd::bench
