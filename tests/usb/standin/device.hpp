#pragma once

#include <atomic>
#include <deque>
#include <mutex>

#include "tests/usb/standin/channel.hpp"
#include "tests/usb/standin/descriptors.hpp"

namespace epd::standin {

/// One adapter on the bus, shared by every libusb context of the process. Calls that take an `owner` return a
/// libusb error or 0.
class Device {
public:
    using Owner = const libusb_device_handle*;

    Device(bench::Device spec, std::size_t index, std::filesystem::path folder, bench::Time time);

    [[nodiscard]] const bench::Device& spec() const { return spec_; }
    [[nodiscard]] const ModelFacts& model() const { return model_; }
    [[nodiscard]] const Descriptors& descriptors() const { return descriptors_; }
    [[nodiscard]] bool present() const { return present_; }
    /// How often it has come back.
    [[nodiscard]] int plugging() const { return plugging_; }
    /// For each listing of the bus, which may bring it back.
    [[nodiscard]] bool shows_in_list();

    /// Everything below needs this held.
    [[nodiscard]] std::unique_lock<std::mutex> lock() { return std::unique_lock(mutex_); }

    [[nodiscard]] int claim(int interface, Owner owner);
    int release(int interface, Owner owner);
    /// Whether the kernel's own driver is bound, as it is until someone detaches it.
    [[nodiscard]] bool& kernel_driver(int interface) { return slot(interface).kernel_driver; }
    /// Of an interface that has been claimed.
    [[nodiscard]] Channel& channel(int interface) { return *slot(interface).channel; }
    void violation(int interface, const std::string& text) { log_of(interface).violation(text); }
    /// By another program.
    [[nodiscard]] bool is_held_elsewhere(int interface);
    void clear_halt(unsigned char endpoint);
    void reset(Owner owner);
    void finish();

private:
    struct Slot {
        Owner owner = nullptr;
        bool kernel_driver = true;
        std::unique_ptr<Logbook> log;
        std::unique_ptr<Channel> channel;
    };

    [[nodiscard]] Slot& slot(int interface) { return slots_.at(static_cast<std::size_t>(interface)); }
    [[nodiscard]] Logbook& log_of(int interface);
    [[nodiscard]] const bench::Site& site_of(int interface) const;
    void bring_up(int interface);
    void escalate(bench::Fault fault);

    bench::Device spec_;
    const ModelFacts& model_;
    Descriptors descriptors_;
    std::filesystem::path folder_;
    bench::Time time_;
    bench::Site unwired_{.empty = true};
    std::mutex mutex_;
    std::atomic<bool> present_ = true;
    std::atomic<int> plugging_ = 0;
    int listings_to_return_ = 0;
    std::vector<Slot> slots_;
};

/// The devices of the bench that the environment names.
[[nodiscard]] std::deque<Device>& all_devices();

/// Whether an injected signal has reached this thread since the last call.
[[nodiscard]] bool take_interruption();

}  // namespace epd::standin
