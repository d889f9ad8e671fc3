// Runs inside the program under test, linked with the stand-in libusb.

#include <cstdio>
#include <cstdlib>
#include <string_view>

#include <fcntl.h>
#include <unistd.h>

#include "tests/cli/sweep/branch_off.hpp"
#include "tests/cli/sweep/protocol.hpp"
#include "tests/usb/standin/device.hpp"

namespace epd::sweep {
namespace {

/// A branch that hangs is killed after this many seconds of real time, which breaks an invariant.
constexpr unsigned longest_branch_s = 300;

standin::Channel& channel() {
    return standin::all_devices().front().channel(0);
}

std::filesystem::path in_bench_folder(const char* name) {
    return std::filesystem::path(std::getenv(bench::folder_variable)) / name;
}

void list(Transfer::Kind kind, const std::uint8_t* data, int size) {
    static const standin::OpenFile file(in_bench_folder(transfers_file));
    Transfer transfer{kind, static_cast<std::size_t>(size),
                      std::filesystem::file_size(channel().log_.files().events)};
    if (kind == Transfer::Kind::out) {
        const ByteView bytes(data, static_cast<std::size_t>(size));
        transfer.digest = std::hash<std::string_view>{}({reinterpret_cast<const char*>(data), bytes.size()});
        transfer.kind = channel().engine_->is_poll(bytes) ? Transfer::Kind::poll : kind;
        const standin::Jig::Traffic traffic = channel().traffic_of(bytes);
        transfer.to_module = traffic.to_module;
        transfer.to_host = traffic.to_host;
    } else if (kind == Transfer::Kind::in && !channel().model_.is_ftdi()) {
        transfer.kind = Transfer::Kind::reply;
    }
    file.append({reinterpret_cast<const char*>(&transfer), sizeof transfer});
}

/// Unloading the libraries would cost a fifth of a trial.
void leave_quickly(int exit_code, void* /*argument*/) {
    standin::all_devices().front().finish();
    std::fflush(nullptr);
    std::_Exit(exit_code);
}

void become_branch(const Order& order) {
    ::on_exit(leave_quickly, nullptr);
    ::alarm(longest_branch_s);
    ::dup2(standin::OpenFile(in_bench_folder(branch_out_file)).descriptor(), STDOUT_FILENO);
    ::dup2(standin::OpenFile(in_bench_folder(branch_err_file)).descriptor(), STDERR_FILENO);
    // Or the stand-in would take this for the next process, and bring the channel up afresh.
    channel().log_.capture().process = ::getpid();
    channel().schedule_ = standin::Schedule({{order.fault, bench::at_transfer(1), order.seed}});
}

/// Carries out the orders for this transfer. Returns true in a branch.
bool obey(int socket) {
    static int transfer = 0;
    static Order order;
    ++transfer;
    while (order.transfer <= transfer) {
        if (order.transfer == transfer) {
            const std::optional<int> answer = order.branch ? branch_off() : 0;
            if (!answer) {
                become_branch(order);
                return true;
            }
            [[maybe_unused]] const auto written = ::write(socket, &*answer, sizeof *answer);
        }
        if (::read(socket, &order, sizeof order) != sizeof order) {
            std::_Exit(EXIT_FAILURE);
        }
    }
    return false;
}

}  // namespace
}  // namespace epd::sweep

void libusb_sweep_branch_point(epd::sweep::Transfer::Kind kind, const std::uint8_t* data, int size) {
    static const char* const socket = std::getenv(epd::sweep::socket_variable);
    static bool in_branch = false;
    if (socket == nullptr) {
        epd::sweep::list(kind, data, size);
    } else if (!in_branch) {
        in_branch = epd::sweep::obey(std::stoi(socket));
    }
}
