#include "cli/run/view.hpp"

#include <array>
#include <sstream>
#include <utility>

#include <fmt/format.h>

#include "cli/terminal/keyboard.hpp"
#include "cli/terminal/prompts.hpp"
#include "cli/terminal/terminal.hpp"
#include "core/text/escapes.hpp"

namespace epd::cli {

template <typename Change>
void RunView::update(Change change) {
    const std::scoped_lock lock(mutex_);
    if (board_) {
        board_->erase();
    }
    change();
    if (board_) {
        show_footer();
        board_->draw();
    }
}

class RunView::SocketConsole final : public OperatorConsole {
public:
    SocketConsole(RunView& view, std::size_t index, std::string socket)
        : name(std::move(socket)), view_(view), index_(index) {}

    const std::string name;
    /// The unit in the socket, or what became of the last one.
    std::string unit;

    [[nodiscard]] std::size_t index() const { return index_; }

    void starting(std::string_view step) override {
        view_.painter_.settle(index_);
        step_ = step;
        show("");
    }
    void waiting(std::string_view activity, Duration elapsed, Duration expected) override {
        if (view_.board_ && worth_a_bar(elapsed, expected)) {
            view_.painter_.post(
                index_, [this, progress = fmt::format("{} {}", progress_bar(elapsed, expected), activity)] {
                    show(progress);
                });
        }
    }
    void warn(const std::string& warning) override {
        const std::string place = view_.consoles_.size() > 1 ? fmt::format("socket {}: ", name) : "";
        view_.update([&] {
            // What was said of the whole job is not said again for each socket.
            if (!view_.reply_.has_warned(warning)) {
                view_.reply_.warn(place + warning);
            }
        });
    }
    void relay(const std::string& output) override {
        view_.update([&] {
            std::istringstream lines(output);
            for (std::string line; std::getline(lines, line);) {
                print(Stream::err, printable(line) + "\n");
            }
        });
    }
    /// A run is confirmed once, as a whole.
    void show_plan(const std::vector<std::string>& /*lines*/) override {}
    [[nodiscard]] Consent confirm() override { return Consent::nobody_to_ask; }
    [[nodiscard]] bool switch_vpp(bool on) override { return ask_to_switch_vpp(on, view_.interruption_); }

private:
    void show(const std::string& progress) {
        const std::scoped_lock lock(view_.mutex_);
        if (view_.board_) {
            view_.board_->rows[index_].text =
                fmt::format("{:<18} {}{}", step_, unit.empty() ? "" : unit + "  ", progress);
            if (progress.empty()) {
                view_.board_->draw();
            } else {
                view_.board_->draw_soon();
            }
        }
    }

    RunView& view_;
    std::size_t index_;
    std::string step_;
};

RunView::RunView(const std::vector<Socket>& sockets, bool live, RunResults& results, Reply& reply,
                 const Interruption& interruption)
    : results_(results), reply_(reply), interruption_(interruption) {
    std::vector<Board::Row> rows;
    for (const Socket& socket : sockets) {
        consoles_.push_back(std::make_unique<SocketConsole>(*this, rows.size(), socket.name));
        rows.push_back({.socket = printable(socket.name)});
    }
    if (live) {
        board_.emplace(std::move(rows), reply.dry_run);
        update([] {});
    }
}

RunView::~RunView() {
    if (board_) {
        board_->footer = {""};
        board_->marked.reset();
    }
}

OperatorConsole& RunView::console(std::size_t socket) {
    return *consoles_[socket];
}

void RunView::show_footer() {
    board_->footer = {"", results_.tally() + (reply_.simulated ? " (simulated)" : "")};
    board_->marked = next_;
    if (const SocketConsole* asker = asker_) {
        board_->marked = asker->index();
        board_->footer.push_back(paint(Stream::err, Style::warning, question_ + " ") + printable(typed_));
    } else if (next_) {
        board_->footer.push_back(
            paint(Stream::err, Style::warning,
                  fmt::format("Label for socket {}: ", printable(consoles_[*next_]->name))) +
            printable(typed_));
    }
}

void RunView::warn(const std::string& warning) {
    update([&] { reply_.warn(printable(warning)); });
}

void RunView::hear(const Event& event) {
    std::visit([this](const auto& each) { this->on(each); }, event);
}

void RunView::pose(std::size_t socket, const Question& question) {
    update([&] {
        asker_ = consoles_[socket].get();
        question_ = printable(fmt::format("socket {}: {} [{}]", consoles_[socket]->name, question.text,
                                          fmt::join(question.answers, "/")));
        if (!board_) {
            print(Stream::err, question_ + "\n");
        }
    });
}

void RunView::on(const event::StepFinished& event) {
    const SocketConsole* ended = consoles_[event.socket].get();
    asker_.compare_exchange_strong(ended, nullptr);
}

void RunView::on(const event::Waiting& event) {
    using Awaited = event::Waiting::For;
    const std::size_t socket = event.socket;
    const Awaited what = event.what;
    const std::string& label = event.label;
    if (event.question != nullptr) {
        pose(socket, *event.question);
    }
    if (what == Awaited::answer || what == Awaited::scan) {
        return;
    }
    constexpr std::array requests{"remove the module", "insert a module", "ready for a label", "",
                                  "waiting for start"};
    const std::string_view request = requests.at(static_cast<std::size_t>(what));
    std::string why;
    if (!label.empty()) {
        why = fmt::format("label '{}' waits, because {}{}", printable(label),
                          what == Awaited::removal ? "the last module is still there" : "no module answers",
                          consoles_.size() > 1 ? "; @NAME passes the socket by" : "");
    }
    SocketConsole& place = *consoles_[socket];
    painter_.settle(socket);
    update([&] {
        if (!board_) {
            if (what != Awaited::label) {
                print(Stream::err,
                      fmt::format("socket {}: {}{}{}\n", place.name, request, why.empty() ? "" : ": ", why));
            }
            return;
        }
        // The last module has gone, and its PASS must not shine on the next.
        if (what != Awaited::removal && what != Awaited::start) {
            board_->rows[socket].outcome.reset();
            place.unit.clear();
        }
        board_->rows[socket].text = fmt::format(
            "{:<18} {}", request, why.empty() ? place.unit : paint(Stream::err, Style::warning, why));
    });
}

void RunView::next_at_scanner(std::optional<std::size_t> socket) {
    update([&] { next_ = socket; });
}

void RunView::on(const event::UnitStarted& event) {
    const std::size_t socket = event.socket;
    update([&] {
        consoles_[socket]->unit = printable(event.attempt.label);
        if (board_) {
            board_->rows[socket].outcome.reset();
        }
    });
}

void RunView::on(const event::UnitFinished& event) {
    const std::size_t socket = event.socket;
    const Attempt& attempt = event.attempt;
    painter_.settle(socket);
    update([&] {
        consoles_[socket]->unit = summary_of(attempt);
        results_.add(event.number, attempt);
        if (board_) {
            board_->rows[socket].outcome = attempt.outcome();
            board_->rows[socket].text = consoles_[socket]->unit;
        }
    });
}

void RunView::on(const event::SocketClosed& event) {
    const std::size_t socket = event.socket;
    painter_.settle(socket);
    update([&] {
        if (board_) {
            board_->rows[socket].text = consoles_[socket]->unit;
        }
    });
}

bool RunView::is_attended() {
    return Keyboard::instance().is_terminal();
}

std::string RunView::unread_scans() {
    return ConsoleInput::peek();
}

std::string RunView::discard_input() {
    return Keyboard::instance().discard();
}

void RunView::scanner_rests() {
    Keyboard::instance().rest();
}

bool RunView::scan_arrives(std::chrono::milliseconds patience) {
    if (!background_was_said_ && Keyboard::instance().is_in_background()) {
        background_was_said_ = true;
        update([] { print(Stream::err, background_notice()); });
    }
    if (Keyboard::instance().scan_arrives(patience)) {
        return true;
    }
    // A list of labels needs no prompting.
    const std::scoped_lock lock(mutex_);
    if (!board_ && next_ && asker_ == nullptr && !std::exchange(next_was_said_, true)) {
        print(Stream::err, fmt::format("socket {}: scan a label\n", consoles_[*next_]->name));
    }
    return false;
}

std::optional<std::string> RunView::read_scan(std::string_view ends, const std::function<bool()>& cancelled) {
    auto scan = Keyboard::instance().read_scan(
        ends, cancelled, [&](const std::string& typed) { update([&] { typed_ = typed; }); });
    update([&] {
        typed_.clear();
        next_was_said_ = false;
    });
    return scan;
}

void RunView::reject_scan(const Error& problem) {
    update([&] { print(Stream::err, "\a" + describe(problem)); });
}

}  // namespace epd::cli
