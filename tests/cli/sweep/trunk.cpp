#include "tests/cli/sweep/trunk.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/cli/sweep/branch_off.hpp"
#include "tests/spidev/spec.hpp"

namespace epd::sweep {
namespace {

namespace fs = std::filesystem;

test::Launch tapped(const test::Rig& rig, const Scenario& scenario) {
    test::Launch launch = rig.launch(scenario.command);
    std::string& preload = launch.environment["LD_PRELOAD"];
    if (launch.environment.contains(board::folder_variable)) {
        // In place of the plain stand-in, which is the last.
        preload = preload.substr(0, preload.rfind(':')) + ":" EPDFLASH_SWEEP_BOARD;
    } else {
        launch.environment["LD_LIBRARY_PATH"].insert(0, EPDFLASH_SWEEP_STANDIN_FOLDER ":");
        preload += ":" EPDFLASH_SWEEP_TAP;
    }
    // Or every branch would look up the same symbols again.
    launch.environment["LD_BIND_NOW"] = "1";
    launch.environment["GLIBC_TUNABLES"] = fixed_heap;
    return launch;
}

}  // namespace

Survey::Survey(const Scenario& scenario)
    : rig(scenario.rig(scenario.before)), ending(*rig, test::run(tapped(*rig, scenario))) {
    const std::string list = test::slurp(rig->bench().folder() / transfers_file);
    transfers.resize(list.size() / sizeof(Transfer));
    std::memcpy(static_cast<void*>(transfers.data()), list.data(), transfers.size() * sizeof(Transfer));

    const std::string log = test::slurp(rig->bench().files().events);
    std::size_t lines = 0;
    std::size_t read = 0;
    for (const Transfer& transfer : transfers) {
        for (; read < transfer.log_size; ++read) {
            lines += log.at(read) == '\n' ? 1U : 0U;
        }
        events_before.push_back(lines);
    }
}

Trunk::Trunk(const Scenario& scenario) : rig_(scenario.rig(scenario.before)) {
    if (::socketpair(AF_UNIX, SOCK_SEQPACKET, 0, sockets_.data()) != 0) {
        throw std::runtime_error("cannot make a socket pair");
    }
    ::fcntl(sockets_[0], F_SETFD, FD_CLOEXEC);
    test::Launch launch = tapped(*rig_, scenario);
    launch.environment[socket_variable] = std::to_string(sockets_[1]);
    process_.emplace(launch);
    ::close(sockets_[1]);
}

Trunk::~Trunk() {
    ::close(sockets_[0]);
}

Ending Trunk::branch(const bench::Injection& injection) {
    if (transfer_ != 0) {
        restore();
    }
    if (injection.when.transfers != transfer_) {
        transfer_ = injection.when.transfers;
        ask({.transfer = transfer_});
        if (!ledger_) {
            ledger_ = open_ledger(*rig_);
        }
        saved_.clear();
        for (const fs::path& file : files()) {
            saved_[file] = test::slurp(file);
        }
    }
    const int exit_code = ask({transfer_, true, injection.fault, injection.seed});
    const fs::path& folder = rig_->bench().folder();
    return {*rig_,
            {exit_code, test::slurp(folder / branch_out_file), test::slurp(folder / branch_err_file)},
            *ledger_};
}

int Trunk::ask(const Order& order) {
    int answer = 0;
    if (::send(sockets_[0], &order, sizeof order, MSG_NOSIGNAL) != sizeof order ||
        ::recv(sockets_[0], &answer, sizeof answer, 0) != sizeof answer) {
        throw std::runtime_error("the program ended before transfer " + std::to_string(order.transfer));
    }
    return answer;
}

std::vector<fs::path> Trunk::files() const {
    std::vector<fs::path> found;
    for (const fs::path& folder : {rig_->home.path(), rig_->bench().folder()}) {
        for (const auto& entry : fs::recursive_directory_iterator(folder)) {
            if (entry.is_regular_file()) {
                found.push_back(entry);
            }
        }
    }
    return found;
}

/// In place, since the trunk has some of them open or mapped. Its lock keeps a branch from deleting the
/// ledger's write-ahead log.
void Trunk::restore() const {
    for (const fs::path& file : files()) {
        if (!saved_.contains(file)) {
            fs::remove(file);
        }
    }
    for (const auto& [file, contents] : saved_) {
        const int descriptor = ::open(file.c_str(), O_WRONLY | O_CLOEXEC);
        const bool restored = ::write(descriptor, contents.data(), contents.size()) == std::ssize(contents) &&
                              ::ftruncate(descriptor, std::ssize(contents)) == 0;
        ::close(descriptor);
        if (!restored) {
            throw std::runtime_error("cannot put back " + file.string());
        }
    }
}

}  // namespace epd::sweep
