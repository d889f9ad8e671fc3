#include "tests/usb/standin/device.hpp"

#include <array>
#include <csignal>
#include <cstdlib>
#include <utility>

#include <fmt/core.h>
#include <unistd.h>

namespace epd::standin {
namespace {

using bench::Fault;

thread_local bool interrupted = false;

/// A mistake in the set-up is the test's, and must not pass for a USB error in the program under test.
[[noreturn]] void give_up(const std::exception& error) {
    fmt::print(stderr, "stand-in libusb: {}\n", error.what());
    std::abort();
}

int signal_of(Fault fault) {
    switch (fault) {
    case Fault::sigint:
        return SIGINT;
    case Fault::sigterm:
        return SIGTERM;
    case Fault::sighup:
        return SIGHUP;
    default:
        return SIGKILL;
    }
}

bool is_fatal(int signal) {
    struct sigaction action {};
    sigset_t blocked;
    ::sigaction(signal, nullptr, &action);
    ::pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
    return action.sa_handler == SIG_DFL && ::sigismember(&blocked, signal) == 0;
}

void break_output() {
    std::array<int, 2> ends{};
    if (::pipe(ends.data()) == 0) {
        ::dup2(ends[1], STDOUT_FILENO);
        ::dup2(ends[1], STDERR_FILENO);
        ::close(ends[0]);
        ::close(ends[1]);
    }
}

void finish_all() {
    for (Device& device : all_devices()) {
        const auto lock = device.lock();
        device.finish();
    }
}

std::deque<Device>* load_devices() try {
    auto devices = std::make_unique<std::deque<Device>>();
    if (const char* folder = std::getenv(bench::folder_variable)) {
        const bench::Setup setup = bench::load_setup(folder);
        for (const bench::Device& spec : setup.devices) {
            devices->emplace_back(spec, devices->size(), folder, setup.time);
        }
    }
    std::atexit(finish_all);
    return devices.release();
} catch (const std::exception& error) {
    give_up(error);
}

}  // namespace

Device::Device(bench::Device spec, std::size_t index, std::filesystem::path folder, bench::Time time)
    : spec_(std::move(spec)),
      model_(facts_of(spec_.model)),
      descriptors_(spec_, index),
      folder_(std::move(folder)),
      time_(time),
      slots_(static_cast<std::size_t>(model_.interfaces)) {}

int Device::claim(int interface, Owner owner) try {
    Slot& claimed = slot(interface);
    if (claimed.owner == owner) {
        return LIBUSB_SUCCESS;
    }
    if (!model_.is_ftdi() && model_.engines == 0) {
        return LIBUSB_ERROR_NOT_SUPPORTED;
    }
    if (spec_.claimed || site_of(interface).claimed || claimed.owner != nullptr ||
        !log_of(interface).lock()) {
        return LIBUSB_ERROR_BUSY;
    }
    claimed.owner = owner;
    if (!claimed.channel || claimed.log->capture().process != ::getpid()) {
        bring_up(interface);
    }
    return LIBUSB_SUCCESS;
} catch (const std::exception& error) {
    give_up(error);
}

Logbook& Device::log_of(int interface) {
    std::unique_ptr<Logbook>& log = slot(interface).log;
    if (!log) {
        log = std::make_unique<Logbook>(bench::SiteFiles(folder_, spec_.port, interface));
    }
    return *log;
}

const bench::Site& Device::site_of(int interface) const {
    return interface >= model_.engines ? unwired_ : interface == 0 ? spec_.site : spec_.site_b;
}

bool Device::is_held_elsewhere(int interface) {
    if (slot(interface).owner != nullptr) {
        return false;
    }
    const bool is_free = log_of(interface).lock();
    log_of(interface).unlock();
    return !is_free || spec_.claimed || site_of(interface).claimed;
}

void Device::clear_halt(unsigned char endpoint) {
    for (int interface = 0; interface < model_.interfaces; ++interface) {
        const bool in = endpoint == model_.in_endpoint(interface);
        if (slot(interface).channel && (in || endpoint == model_.out_endpoint(interface))) {
            channel(interface).clear_halt(in);
        }
    }
}

void Device::reset(Owner owner) {
    for (int interface = 0; interface < model_.interfaces; ++interface) {
        const Slot& each = slot(interface);
        if (is_held_elsewhere(interface) || (each.owner != nullptr && each.owner != owner)) {
            violation(interface, "the device was reset while this channel was in use");
        }
        if (each.channel) {
            each.channel->reset();
        }
    }
}

bool Device::shows_in_list() {
    const auto held = lock();
    if (listings_to_return_ > 0 && --listings_to_return_ == 0) {
        ++plugging_;
        descriptors_.address = low_byte(descriptors_.address + 32);
        for (int interface = 0; interface < model_.interfaces; ++interface) {
            Slot& each = slot(interface);
            each.kernel_driver = true;
            if (each.channel) {
                release(interface, each.owner);
                each.channel->plug_in();
            }
        }
        present_ = true;
    }
    return present_;
}

void Device::bring_up(int interface) {
    const bench::Site& site = site_of(interface);
    Slot& claimed = slot(interface);
    bench::Capture& capture = claimed.log->capture();
    if (std::exchange(capture.process, ::getpid()) == 0) {
        capture.pins = power_on_pins(model_);
        capture.unread_replies = site.stale_replies;
    }
    claimed.channel.reset();
    claimed.channel = std::make_unique<Channel>(model_, interface, site, time_, *claimed.log,
                                                [this](Fault fault) { escalate(fault); });
}

int Device::release(int interface, Owner owner) {
    Slot& claimed = slot(interface);
    if (claimed.owner != owner) {
        return LIBUSB_ERROR_NOT_FOUND;
    }
    claimed.owner = nullptr;
    claimed.log->unlock();
    return LIBUSB_SUCCESS;
}

void Device::finish() {
    present_ = false;
    for (Slot& each : slots_) {
        if (each.channel && each.log->capture().process == ::getpid()) {
            each.channel->finish();
        }
    }
}

void Device::escalate(Fault fault) {
    if (fault == Fault::unplug) {
        present_ = false;
        listings_to_return_ = spec_.returns_after;
        for (Slot& each : slots_) {
            if (each.channel) {
                each.channel->unplug();
            }
        }
    } else if (fault == Fault::close_output) {
        break_output();
    } else {
        const int signal = signal_of(fault);
        if (is_fatal(signal)) {
            finish();
        }
        // Sent to this thread where it can take it, so that the handler has run before the transfer goes on.
        sigset_t blocked;
        ::pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
        interrupted = ::sigismember(&blocked, signal) == 0;
        static_cast<void>(interrupted ? std::raise(signal) : ::kill(::getpid(), signal));
    }
}

std::deque<Device>& all_devices() {
    // Never destroyed, since a program may use libusb from its own exit handlers. The lock, unlike the guard
    // of a static, is one that ThreadSanitizer sees from outside this library.
    static std::mutex mutex;
    static std::deque<Device>* devices = nullptr;
    const std::lock_guard lock(mutex);
    if (devices == nullptr) {
        devices = load_devices();
    }
    return *devices;
}

bool take_interruption() {
    return std::exchange(interrupted, false);
}

}  // namespace epd::standin
