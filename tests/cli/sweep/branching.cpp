#include "tests/cli/sweep/branching.hpp"

#include <cstdio>
#include <cstdlib>

#include <unistd.h>

#include "tests/cli/sweep/branch_off.hpp"
#include "tests/usb/standin/logbook.hpp"

namespace epd::sweep {
namespace {

/// A branch that hangs is killed after this many seconds of real time, which breaks an invariant.
constexpr unsigned longest_branch_s = 300;

std::function<void()> finish_branch;

std::filesystem::path in_bench_folder(const char* name) {
    return std::filesystem::path(std::getenv(bench::folder_variable)) / name;
}

/// Unloading the libraries would cost a fifth of a trial.
void leave_quickly(int exit_code, void* /*argument*/) {
    finish_branch();
    std::fflush(nullptr);
    std::_Exit(exit_code);
}

void become_branch(const Order& order, const Standin& standin) {
    finish_branch = standin.finish;
    ::on_exit(leave_quickly, nullptr);
    ::alarm(longest_branch_s);
    ::dup2(standin::OpenFile(in_bench_folder(branch_out_file)).descriptor(), STDOUT_FILENO);
    ::dup2(standin::OpenFile(in_bench_folder(branch_err_file)).descriptor(), STDERR_FILENO);
    standin.inject({order.fault, bench::at_transfer(1), order.seed});
}

/// Carries out the orders for this transfer. Returns true in a branch.
bool obey(int socket, const Standin& standin) {
    static int transfer = 0;
    static Order order;
    ++transfer;
    while (order.transfer <= transfer) {
        if (order.transfer == transfer) {
            const std::optional<int> answer = order.branch ? branch_off() : 0;
            if (!answer) {
                become_branch(order, standin);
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

void branch_point(const Standin& standin) {
    static const char* const socket = std::getenv(socket_variable);
    static bool in_branch = false;
    if (socket == nullptr) {
        static const standin::OpenFile file(in_bench_folder(transfers_file));
        const Transfer transfer = standin.describe();
        file.append({reinterpret_cast<const char*>(&transfer), sizeof transfer});
    } else if (!in_branch) {
        in_branch = obey(std::stoi(socket), standin);
    }
}

}  // namespace epd::sweep
