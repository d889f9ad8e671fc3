#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "core/sequences/operator_console.hpp"
#include "core/station/events.hpp"

namespace epd {

/// The operator's side of a run. Sockets call it from their own threads, by their index.
class RunObserver : public Listener {
public:
    [[nodiscard]] virtual OperatorConsole& console(std::size_t socket) = 0;
    /// About the run as a whole.
    virtual void warn(const std::string& warning) = 0;
    /// The socket that a label scanned now would go to; nothing while earlier scans wait.
    virtual void next_at_scanner(std::optional<std::size_t> socket) = 0;

    /// Whether someone is at the scanner, who can be asked to scan again.
    [[nodiscard]] virtual bool is_attended() = 0;
    /// Whether a scan has begun to arrive, or the input has ended, or either happens within `patience`.
    [[nodiscard]] virtual bool scan_arrives(std::chrono::milliseconds patience) = 0;
    /// What has arrived, as far as that can be seen without taking it.
    [[nodiscard]] virtual std::string unread_scans() = 0;
    /// Drops what the person at the scanner has typed so far, and gives it. A list loses nothing.
    [[nodiscard]] virtual std::string discard_input() = 0;
    /// Nothing is read from now until the next `scan_arrives`.
    virtual void scanner_rests() = 0;
    /// The next scan, up to one of `ends`. Nothing at the end of the input, or once `cancelled` returns true.
    [[nodiscard]] virtual std::optional<std::string> read_scan(std::string_view ends,
                                                               const std::function<bool()>& cancelled) = 0;
    /// Says why a scan will not do.
    virtual void reject_scan(const Error& problem) = 0;
};

}  // namespace epd
