#pragma once

#include <array>
#include <atomic>
#include <deque>
#include <thread>

#include "core/station/run.hpp"
#include "tests/core/station/shifts/floor.hpp"

namespace epd::test {

inline constexpr std::size_t berth_count = 3;
/// The two kinds of ID look alike. Labels of two lots end the same, and so make the same ID.
inline constexpr std::string_view serial_ids = "L7{serial:06}";
inline constexpr std::string_view label_ids = "L7000{label:3}";
using Berths = std::array<Berth, berth_count>;

/// One run of a job on the berths, on threads of its own, with a bystander who writes the chronicle. Each
/// function returns once the run is still.
class Shift final : private RunObserver, private OperatorConsole {
public:
    /// Called on the socket's thread, with its attempt the newest in the chronicle.
    struct Judge {
        std::function<void(std::size_t socket)> started;
        std::function<void(std::size_t socket)> finished;
    };

    /// The job is "program", which burns one of `ids`; "validate", which expects one; or "supply", which
    /// reads no ID.
    Shift(const std::string& job, std::string_view ids, RunOptions options, bool attended,
          const std::filesystem::path& ledger, Berths& berths, Chronicle& chronicle, Judge judge);
    /// Interrupts the run.
    ~Shift() override;

    /// Returns false if the station beeped.
    bool scan(const std::string& text);
    /// Lets the run look at each socket this often.
    void let_it_look(int looks);
    /// As the process dying would: nothing more reaches the ledger or any module.
    void kill();

    [[nodiscard]] bool is_over() const { return closed_ == berth_count || killed_; }
    [[nodiscard]] std::optional<std::size_t> shown_as_next() const { return next_; }

private:
    class WatchedEntry;

    void started(std::size_t socket, const std::string& label);
    void finished(std::size_t socket, const Attempt& attempt);
    void closed();

    OperatorConsole& console(std::size_t /*socket*/) override { return *this; }
    void warn(const std::string& /*warning*/) override {}
    void hear(const Event& event) override;
    void next_at_scanner(std::optional<std::size_t> socket) override;
    bool is_attended() override { return attended_; }
    bool scan_arrives(std::chrono::milliseconds patience) override;
    std::optional<std::string> read_scan(std::string_view ends,
                                         const std::function<bool()>& cancelled) override;
    std::string unread_scans() override { return "@"; }
    std::string discard_input() override { return ""; }
    void scanner_rests() override {}
    void reject_scan(const Error& /*problem*/) override { beeped_ = true; }

    void starting(std::string_view /*step*/) override {}
    void waiting(std::string_view /*activity*/, Duration /*elapsed*/, Duration /*expected*/) override {}
    void relay(const std::string& /*output*/) override {}
    void show_plan(const std::vector<std::string>& /*lines*/) override {}
    Consent confirm() override { return Consent::given; }
    bool switch_vpp(bool /*on*/) override { return false; }

    Job job_;
    RunOptions options_;
    bool attended_;
    Ledger ledger_;
    Berths& berths_;
    Chronicle& chronicle_;
    Judge judge_;
    Interruption interruption_;

    /// Held from the start of a unit to its end, so that the chronicle has the ledger's order.
    std::mutex one_unit_;
    std::mutex mutex_;
    std::condition_variable scanned_;
    std::deque<std::string> scans_;
    int silence_ = 0;
    std::optional<std::size_t> next_;
    std::atomic<bool> beeped_ = false;
    std::atomic<bool> killed_ = false;
    std::atomic<std::size_t> closed_ = 0;
    std::jthread thread_;
};

}  // namespace epd::test
