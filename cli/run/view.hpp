#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "cli/run/board.hpp"
#include "cli/run/results.hpp"
#include "cli/terminal/painter.hpp"
#include "core/station/run.hpp"

namespace epd::cli {

/// What the operator sees of a run: a line for each finished unit, and on a terminal a Board under them.
class RunView final : public RunObserver {
public:
    RunView(const std::vector<Socket>& sockets, bool live, RunResults& results, Reply& reply,
            const Interruption& interruption);
    ~RunView() override;

    [[nodiscard]] OperatorConsole& console(std::size_t socket) override;
    void warn(const std::string& warning) override;
    void next_at_scanner(std::optional<std::size_t> socket) override;
    void hear(const Event& event) override;
    [[nodiscard]] bool is_attended() override;
    [[nodiscard]] bool scan_arrives(std::chrono::milliseconds patience) override;
    [[nodiscard]] std::optional<std::string> read_scan(std::string_view ends,
                                                       const std::function<bool()>& cancelled) override;
    [[nodiscard]] std::string unread_scans() override;
    [[nodiscard]] std::string discard_input() override;
    void scanner_rests() override;
    void reject_scan(const Error& problem) override;

private:
    class SocketConsole;

    /// Runs `change` under the lock, and redraws. What it prints scrolls past above the board.
    template <typename Change>
    void update(Change change);
    void show_footer();
    void on(const event::Waiting& event);
    void on(const event::UnitStarted& event);
    void on(const event::StepFinished& event);
    void on(const event::UnitFinished& event);
    void on(const event::SocketClosed& event);
    static void on(const auto& /*event*/) {}
    void pose(std::size_t socket, const Question& question);

    std::mutex mutex_;
    RunResults& results_;
    Reply& reply_;
    const Interruption& interruption_;
    std::vector<std::unique_ptr<SocketConsole>> consoles_;
    std::optional<Board> board_;
    /// The socket that is next at the scanner, whether a line has said so, and what has been typed so far.
    std::optional<std::size_t> next_;
    bool next_was_said_ = false;
    std::string typed_;
    bool background_was_said_ = false;
    /// The question that is open, and the socket that asks it; nothing once its step has ended.
    std::string question_;
    std::atomic<const SocketConsole*> asker_ = nullptr;
    Painter painter_;
};

}  // namespace epd::cli
