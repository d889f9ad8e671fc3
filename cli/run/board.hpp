#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "core/base/error.hpp"

namespace epd::cli {

/// The live part of a run on a terminal: a line a socket and a footer, redrawn in place on standard error.
/// While it exists, keys are neither echoed nor held back until Enter. Not thread-safe.
class Board {
public:
    struct Row {
        std::string socket;
        /// Of the last unit, until the next one starts.
        std::optional<Outcome> outcome;
        std::string text;
    };

    Board(std::vector<Row> initial_rows, bool dry_run);
    Board(const Board&) = delete;
    Board& operator=(const Board&) = delete;
    /// Leaves the last picture on the screen.
    ~Board();

    std::vector<Row> rows;
    /// The row that is next at the scanner.
    std::optional<std::size_t> marked;
    std::vector<std::string> footer;

    void draw();
    /// At most twenty times a second.
    void draw_soon();
    /// Takes it off the screen, so that a line can scroll past above it.
    void erase();

private:
    bool dry_run_;
    std::size_t lines_shown_ = 0;
    std::chrono::steady_clock::time_point drawn_;
};

}  // namespace epd::cli
