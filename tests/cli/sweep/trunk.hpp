#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "tests/cli/sweep/ending.hpp"
#include "tests/cli/sweep/protocol.hpp"

namespace epd::sweep {

/// A run with no fault.
struct Survey {
    explicit Survey(const Scenario& scenario);

    std::unique_ptr<test::Rig> rig;
    Ending ending;
    std::vector<Transfer> transfers;
    /// For each transfer, how many of the module's events came before it.
    std::vector<std::size_t> events_before;
};

/// The program on its way through a scenario. It never meets a fault itself: a fork of it does, and the files
/// that the fork changed are put back before the next.
class Trunk {
public:
    explicit Trunk(const Scenario& scenario);
    Trunk(const Trunk&) = delete;
    Trunk& operator=(const Trunk&) = delete;
    ~Trunk();

    /// Ends as a whole run with this injection would. Transfers must be taken in order.
    [[nodiscard]] Ending branch(const bench::Injection& injection);
    /// As the last branch left it.
    [[nodiscard]] test::Rig& rig() { return *rig_; }

private:
    int ask(const Order& order);
    [[nodiscard]] std::vector<std::filesystem::path> files() const;
    void restore() const;

    std::unique_ptr<test::Rig> rig_;
    std::array<int, 2> sockets_{};
    std::optional<test::Process> process_;
    std::unique_ptr<Sqlite> ledger_;
    int transfer_ = 0;
    std::map<std::filesystem::path, std::string> saved_;
};

}  // namespace epd::sweep
