// bus_script FIXTURE STEP... makes one Bus call for each step, on every socket at once, and prints a line for
// the opening and for each step: its result, "ok", or the Error. With no arguments it lists the adapters.

#include <cstdio>
#include <sstream>
#include <thread>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "transports/ch341/ch341_bus.hpp"
#include "transports/ftdi/ftdi_bus.hpp"
#include "transports/usb/adapters.hpp"

namespace {

using namespace epd;
using namespace std::chrono_literals;

void wait_while_busy(Bus& bus) {
    const Duration start = bus.clock().now();
    while (!bus.busy() && bus.clock().now() < start + 10ms) {
        bus.clock().sleep(1ms);
    }
    while (bus.busy() && bus.clock().now() < start + 20s) {
        bus.clock().sleep(5ms);
    }
}

/// Queues a read of each size from the start of the RAM, and has a BUSY poll fetch them all.
std::string read_ram_together(Bus& bus, std::span<const std::uint32_t> sizes) {
    std::vector<PendingReply> replies;
    for (const std::uint32_t size : sizes) {
        bus.write(0x4E, Bytes{0x00});
        bus.write(0x4F, Bytes{0x00, 0x00});
        replies.push_back(bus.request(0x27, size + 1));
    }
    std::string text = bus.busy() ? "high" : "low";
    for (const PendingReply& reply : replies) {
        text += "|" + to_hex(ByteView(reply->value()).subspan(1), " ");
    }
    return text;
}

/// A step is a word and its numbers, which are hex.
std::string perform(Bus& bus, const std::string& step) {
    std::istringstream words(step);
    std::string verb;
    words >> verb >> std::hex;
    std::vector<std::uint32_t> numbers;
    for (std::uint32_t number = 0; words >> number;) {
        numbers.push_back(number);
    }
    if (verb == "read") {
        return to_hex(bus.read(low_byte(numbers.at(0)), numbers.at(1)), " ");
    }
    if (verb == "together") {
        return read_ram_together(bus, numbers);
    }
    if (verb == "status") {
        return fmt::format("{:02X}", bus.read_status());
    }
    if (verb == "frame") {
        return fmt::format("{:08X}", bus.exchange(numbers.at(0)));
    }
    if (verb == "busy") {
        return bus.busy() ? "high" : "low";
    }
    if (verb == "write") {
        bus.write(low_byte(numbers.at(0)), Bytes(numbers.begin() + 1, numbers.end()));
    } else if (verb == "select") {
        bus.select(static_cast<Target>(numbers.at(0)));
    } else if (verb == "wait") {
        wait_while_busy(bus);
    } else if (verb == "settle") {
        bus.sync();
        bus.clock().sleep(11ms);
    } else {
        bus.set(verb == "vci"   ? Signal::vci
                : verb == "vpp" ? Signal::vpp
                                : Signal::reset,
                numbers.at(0) != 0);
    }
    return "ok";
}

template <typename Call>
std::string line_of(const Call& call) {
    try {
        return call() + "\n";
    } catch (const Error& error) {
        return fmt::format("{} {}: {} | {}\n", to_string(error.outcome()), error.cause_name(), error.what(),
                           error.hint());
    }
}

std::string run(const Fixture& fixture, const Socket& socket, const std::vector<std::string>& steps) {
    BusSettings settings{.kind = fixture.bus};
    settings.write_clock = fixture.write_clock.value_or(settings.write_clock);
    settings.read_clock = fixture.read_clock.value_or(settings.read_clock);
    std::unique_ptr<Bus> bus;
    std::string lines = line_of([&] {
        bus =
            (fixture.adapter == Adapter::ftdi ? ftdi::open_bus : ch341::open_bus)(fixture, socket, settings);
        return bus->description();
    });
    for (const std::string& step : steps) {
        lines += bus ? line_of([&] { return perform(*bus, step); }) : "";
    }
    return lines;
}

void list() {
    for (const usb::AdapterInfo& adapter : usb::list_adapters()) {
        fmt::print("{} {} [{}] {} {}\n", adapter.port, adapter.model, adapter.serial, adapter.channels,
                   adapter.problem);
    }
}

void run_all(const char* fixture_name, const std::vector<std::string>& steps) {
    InputFiles files;
    const Fixture fixture = load_fixture(files, fixture_name);
    std::vector<std::string> reports(fixture.sockets.size());
    std::vector<std::jthread> threads;
    for (std::size_t index = 0; index < reports.size(); ++index) {
        threads.emplace_back([&, index] { reports[index] = run(fixture, fixture.sockets[index], steps); });
    }
    threads.clear();
    for (const std::string& report : reports) {
        fmt::print("{}", report);
    }
}

}  // namespace

int main(int count, char** arguments) try {
    if (count == 1) {
        list();
    } else {
        run_all(arguments[1], {arguments + 2, arguments + count});
    }
    return 0;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
