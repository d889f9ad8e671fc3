// A libusb program for testing the stand-in. It takes the steps in its arguments on every device, each from a
// thread and a context of its own, and prints a line for each step that has something to say.
//
//     request R V   vendor request, in hexadecimal      out HEX    bulk OUT
//     in            one bulk IN transfer                read N     N bytes from an FTDI part, without status
//     queue N       submit N IN transfers               collect    wait for them, and count their bytes
//     cancel        cancel them                         sleep MS
//     lap           microseconds since the last lap     run WORDS  a shell command

#include <cstdlib>
#include <deque>
#include <span>
#include <sstream>
#include <thread>
#include <utility>

#include <fmt/core.h>
#include <libusb.h>

#include "core/base/bytes.hpp"

namespace {

using namespace epd;
using Steps = std::span<char*>;

constexpr unsigned timeout_ms = 1000;
constexpr unsigned char out_endpoint = 0x02;

class Client {
public:
    explicit Client(std::size_t index) {
        libusb_init(&context_);
        libusb_device** list = nullptr;
        libusb_get_device_list(context_, &list);
        libusb_device_descriptor descriptor{};
        libusb_get_device_descriptor(list[index], &descriptor);
        in_endpoint_ = descriptor.idVendor == 0x0403 ? 0x81 : 0x82;
        ready_ = check(libusb_open(list[index], &handle_)) &&
                 check(libusb_set_auto_detach_kernel_driver(handle_, 1)) &&
                 check(libusb_claim_interface(handle_, 0));
        libusb_free_device_list(list, 1);
    }
    Client(const Client&) = delete;
    Client& operator=(const Client&) = delete;
    ~Client() {
        libusb_close(handle_);
        libusb_exit(context_);
    }

    std::string take(Steps steps) {
        for (const char* step : steps.first(ready_ ? steps.size() : 0)) {
            std::istringstream words(step);
            take(words);
        }
        return said_;
    }

private:
    struct Queued {
        std::unique_ptr<libusb_transfer, decltype(&libusb_free_transfer)> transfer{libusb_alloc_transfer(0),
                                                                                   libusb_free_transfer};
        Bytes buffer = Bytes(32);
        int over = 0;
    };

    static int number(std::istream& words) {
        int value = 0;
        words >> value;
        return value;
    }

    void take(std::istream& words) {
        std::string verb;
        words >> verb;
        if (verb == "request") {
            const auto request = low_byte(number(words >> std::hex));
            const auto value = static_cast<std::uint16_t>(number(words));
            check(libusb_control_transfer(handle_, 0x40, request, value, 1, nullptr, 0, timeout_ms));
        } else if (verb == "out") {
            write(words);
        } else if (verb == "in") {
            say(to_hex(read_once(), " "));
        } else if (verb == "read") {
            read(static_cast<std::size_t>(number(words)));
        } else if (verb == "queue") {
            queue(number(words));
        } else if (verb == "collect" || verb == "cancel") {
            collect(verb == "cancel");
        } else if (verb == "sleep") {
            std::this_thread::sleep_for(std::chrono::milliseconds(number(words)));
        } else if (verb == "lap") {
            const auto before = std::exchange(lap_, std::chrono::steady_clock::now());
            say(fmt::format("{} us", (lap_ - before) / std::chrono::microseconds(1)));
        } else {
            std::string command;
            std::getline(words, command);
            check(verb == "run" && std::system(command.c_str()) == 0 ? 0 : LIBUSB_ERROR_OTHER);
        }
    }

    void write(std::istream& words) {
        Bytes bytes;
        for (unsigned byte = 0; words >> std::hex >> byte;) {
            bytes.push_back(low_byte(byte));
        }
        int sent = 0;
        if (!check(libusb_bulk_transfer(handle_, out_endpoint, bytes.data(), static_cast<int>(bytes.size()),
                                        &sent, timeout_ms))) {
            say(fmt::format("sent {}", sent));
        }
    }

    Bytes read_once(int size = 4096) {
        Bytes bytes(static_cast<std::size_t>(size));
        int got = 0;
        check(libusb_bulk_transfer(handle_, in_endpoint_, bytes.data(), size, &got, timeout_ms));
        bytes.resize(static_cast<std::size_t>(got));
        return bytes;
    }

    void read(std::size_t count) {
        const int packet_size = libusb_get_max_packet_size(libusb_get_device(handle_), in_endpoint_);
        Bytes bytes;
        for (int tries = 0; tries < 100 && bytes.size() < count; ++tries) {
            const Bytes packet = read_once(packet_size);
            append(bytes, ByteView(packet).subspan(std::min<std::size_t>(2, packet.size())));
        }
        say(to_hex(bytes, " "));
    }

    void queue(int count) {
        for (; count > 0; --count) {
            Queued& queued = queued_.emplace_back();
            const auto end = [](libusb_transfer* transfer) { *static_cast<int*>(transfer->user_data) = 1; };
            libusb_fill_bulk_transfer(queued.transfer.get(), handle_, in_endpoint_, queued.buffer.data(),
                                      static_cast<int>(queued.buffer.size()), end, &queued.over, timeout_ms);
            queued.over = check(libusb_submit_transfer(queued.transfer.get())) ? 0 : 1;
        }
    }

    void collect(bool cancel) {
        int bytes = 0;
        int cancelled = 0;
        for (Queued& queued : queued_) {
            if (cancel) {
                libusb_cancel_transfer(queued.transfer.get());
            }
            while (queued.over == 0) {
                libusb_handle_events_completed(context_, &queued.over);
            }
            bytes += queued.transfer->actual_length;
            cancelled += queued.transfer->status == LIBUSB_TRANSFER_CANCELLED ? 1 : 0;
        }
        queued_.clear();
        say(fmt::format("{} bytes {} cancelled", bytes, cancelled));
    }

    bool check(int result) {
        if (result < 0) {
            say(libusb_error_name(result));
        }
        return result >= 0;
    }

    void say(const std::string& line) { said_ += line + "\n"; }

    libusb_context* context_ = nullptr;
    libusb_device_handle* handle_ = nullptr;
    unsigned char in_endpoint_ = 0;
    bool ready_ = false;
    std::deque<Queued> queued_;
    std::chrono::steady_clock::time_point lap_ = std::chrono::steady_clock::now();
    std::string said_;
};

}  // namespace

int main(int argc, char** argv) {
    // The steps are for simulated adapters only.
    if (std::string_view(libusb_get_version()->describe) != "stand-in") {
        return 2;
    }
    const Steps steps(argv + 1, argv + argc);
    libusb_device** list = nullptr;
    std::vector<std::string> said(static_cast<std::size_t>(libusb_get_device_list(nullptr, &list)));
    libusb_free_device_list(list, 1);
    {
        std::vector<std::jthread> threads;
        for (std::size_t index = 0; index < said.size(); ++index) {
            threads.emplace_back([&, index] { said[index] = Client(index).take(steps); });
        }
    }
    for (const std::string& lines : said) {
        std::fputs(lines.c_str(), stdout);
    }
    return std::fflush(stdout) == 0 ? 0 : 1;
}
