#pragma once

#include "cli/reply.hpp"
#include "cli/terminal/painter.hpp"
#include "cli/terminal/terminal.hpp"
#include "core/base/interruption.hpp"
#include "core/sequences/operator_console.hpp"

namespace epd::cli {

/// Attends to a single socket on standard error.
class TerminalConsole final : public OperatorConsole {
public:
    TerminalConsole(Reply& reply, const Interruption& interruption)
        : reply_(reply), interruption_(interruption) {}
    ~TerminalConsole() override { clear(); }

    void starting(std::string_view /*step*/) override {}
    void waiting(std::string_view activity, Duration elapsed, Duration expected) override;
    void warn(const std::string& warning) override;
    void relay(const std::string& output) override;
    void show_plan(const std::vector<std::string>& lines) override;
    [[nodiscard]] Consent confirm() override;
    [[nodiscard]] bool switch_vpp(bool on) override;

private:
    void clear();

    Reply& reply_;
    const Interruption& interruption_;
    bool on_screen_ = is_screen(Stream::err);
    /// The progress line that is on the screen.
    std::string shown_;
    Painter painter_;
};

}  // namespace epd::cli
