#include "cli/run/board.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "cli/terminal/keyboard.hpp"
#include "cli/terminal/terminal.hpp"

namespace epd::cli {
namespace {

/// Wide enough to see from across the room, and all that is not a pass is a FAIL.
std::string lamp(std::optional<Outcome> outcome, bool dry_run) {
    if (!outcome) {
        return std::string(12, ' ');
    }
    if (dry_run) {
        return outcome == Outcome::pass ? paint(Stream::err, Style::warning, " dry run OK ")
                                        : paint(Stream::err, Style::bad, "dry run FAIL");
    }
    return outcome == Outcome::pass ? paint(Stream::err, Style::good, "    PASS    ")
                                    : paint(Stream::err, Style::bad, " ## FAIL ## ");
}

}  // namespace

Board::Board(std::vector<Row> initial_rows, bool dry_run) : rows(std::move(initial_rows)), dry_run_(dry_run) {
    Keyboard::instance().set_own_echo(true);
}

Board::~Board() {
    draw();
    Keyboard::instance().set_own_echo(false);
}

void Board::draw() {
    std::size_t name_width = 0;
    for (const Row& row : rows) {
        name_width = std::max(name_width, row.socket.size());
    }
    // Wrapping is switched off and the rows are cut to the screen, or the cursor could not find its way back.
    std::string picture = lines_shown_ > 0 ? fmt::format("\033[{}A", lines_shown_) : "";
    picture += "\033[?7l\r\033[K\n";
    const std::size_t room = std::max(screen_lines(Stream::err), footer.size() + 3) - footer.size() - 2;
    const std::size_t shown = std::min(rows.size(), room);
    for (std::size_t i = 0; i < shown; ++i) {
        picture += fmt::format("{} {:<{}}  {}  {}\033[K\n", marked == i ? '>' : ' ', rows[i].socket,
                               name_width, lamp(rows[i].outcome, dry_run_), rows[i].text);
    }
    for (const std::string& line : footer) {
        picture += fmt::format("  {}\033[K\n", line);
    }
    print(Stream::err, picture + "\033[J\033[?7h");
    lines_shown_ = 1 + shown + footer.size();
    drawn_ = std::chrono::steady_clock::now();
}

void Board::draw_soon() {
    if (std::chrono::steady_clock::now() - drawn_ > std::chrono::milliseconds(50)) {
        draw();
    }
}

void Board::erase() {
    if (lines_shown_ > 0) {
        print(Stream::err, fmt::format("\033[{}A\r\033[J", lines_shown_));
        lines_shown_ = 0;
    }
}

}  // namespace epd::cli
