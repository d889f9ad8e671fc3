#include "core/station/label_feed.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/base/ascii.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t most_scans_ahead = 64;

/// A scan that follows half a second of silence is the operator's answer to what the run shows. One that
/// comes sooner is part of a list.
constexpr std::chrono::milliseconds scan_poll = 50ms;
constexpr int polls_in_a_pause = 10;

Error scanned_twice(const std::string& label) {
    return {Outcome::refused, Cause::duplicate_label,
            fmt::format("label '{}' is a duplicate: it was already scanned in this run", label),
            "scan the next unit; if two carry this label, set both aside"};
}

}  // namespace

LabelFeed::LabelFeed(const RunEnvironment& environment, const LabelRule& rule, const RunOptions& options,
                     Dispatcher& dispatcher, AnswerDesk& desk)
    : environment_(environment),
      rule_(rule),
      options_(options),
      dispatcher_(dispatcher),
      desk_(desk),
      attended_(environment.observer.is_attended()),
      posts_(environment.sockets.size()) {}

bool LabelFeed::is_over() const {
    return environment_.interruption.requested() || !dispatcher_.wants_more();
}

bool LabelFeed::has_read_enough() const {
    return desk_.is_open()
               ? environment_.interruption.requested() || std::ranges::all_of(posts_, &Post::closed)
               : is_over();
}

bool LabelFeed::ended_for(std::size_t socket) const {
    return is_over() || (input_ended_ && queue_.empty() && !posts_[socket].label);
}

std::optional<std::size_t> LabelFeed::obstacle() const {
    const std::size_t socket = ahead_.value_or(turn_);
    return posts_[socket].label && posts_[socket].stalled ? std::optional{socket} : std::nullopt;
}

bool LabelFeed::can_deal() const {
    return !ahead_ && posts_[turn_].open && !posts_[turn_].label && dispatcher_.has_room();
}

bool LabelFeed::wants_scan() const {
    // With a manual supply, the Enter that follows a label answers the socket's own question.
    const bool reads_ahead = attended_ && environment_.setup.fixture().vpp != VppMode::manual;
    if (desk_.awaits_input() || !options_.scan || is_over()) {
        return reads_ahead || desk_.awaits_input();
    }
    return reads_ahead || obstacle() ? queue_.size() < most_scans_ahead : queue_.empty() && can_deal();
}

bool LabelFeed::has_labels_enough() const {
    const auto dealt = std::ranges::count_if(posts_, [](const Post& post) { return post.label.has_value(); });
    const std::size_t waiting = static_cast<std::size_t>(dealt) + queue_.size();
    return obstacle() && !desk_.awaits_input() &&
           ((options_.units && dispatcher_.started() + waiting >= *options_.units) ||
            (options_.good && dispatcher_.passed() + waiting >= *options_.good));
}

void LabelFeed::read_scans() {
    RunObserver& observer = environment_.observer;
    std::unique_lock lock(mutex_);
    deal();
    for (int silence = 0; !input_ended_ && !has_read_enough();) {
        if (!wants_scan()) {
            observer.scanner_rests();
            changed_.wait(lock, [&] { return has_read_enough() || wants_scan(); });
            silence = 0;
            continue;
        }
        lock.unlock();
        const bool arrived = observer.scan_arrives(scan_poll);
        lock.lock();
        // The rest of a list is left for whoever reads it next, unless it passes a socket by.
        const bool is_surplus = !attended_ && has_labels_enough();
        const bool is_left = arrived && is_surplus && observer.unread_scans().find('@') == std::string::npos;
        if (is_left) {
            changed_.wait_for(lock, scan_poll);
        }
        if (!arrived || is_left || !wants_scan()) {
            silence = std::min(silence + 1, polls_in_a_pause);
            continue;
        }
        lock.unlock();
        const std::size_t asked_before = desk_.asked();
        const auto text = observer.read_scan(rule_.scan_ends(), [&] {
            const std::scoped_lock brief(mutex_);
            return has_read_enough();
        });
        lock.lock();
        if (text && !unframed(*text).empty()) {
            sort_out(*text, silence == polls_in_a_pause, asked_before);
        }
        // A label that was left unread came before the pause.
        if (!is_surplus || unframed(text.value_or("@")).starts_with('@')) {
            silence = 0;
        }
        // A list that has only labels will never answer.
        input_ended_ = !text || (!attended_ && queue_.size() > most_scans_ahead);
        deal();
    }
    observer.scanner_rests();
    desk_.end_input();
    input_ended_ = true;
    deal();
}

LabelFeed::Scan LabelFeed::interpret(const std::string& text) const {
    const std::string_view bare = unframed(text);
    Scan scan{rule_.read(text)};
    if (!bare.starts_with('@')) {
        return scan;
    }
    std::vector<std::string> names;
    for (const Socket& socket : environment_.sockets) {
        // Caps Lock turns a scanner's letters over.
        if (socket.name == bare.substr(1) ||
            (!scan.socket && to_lower(socket.name) == to_lower(bare.substr(1)))) {
            scan.socket = names.size();
        }
        names.push_back('@' + socket.name);
    }
    const bool job_allows_it = (rule_.pattern || rule_.extract) && !scan.label.problem;
    if (!scan.socket && !job_allows_it) {
        scan.label.problem = Error(
            Outcome::refused, Cause::unknown_socket,
            fmt::format("the scan '{}' names no socket of this run", bare),
            fmt::format("scan one of {}; a label may begin with @ only if it matches the job's label_pattern",
                        fmt::join(names, ", ")));
    }
    return scan;
}

void LabelFeed::sort_out(const std::string& text, bool after_pause, std::size_t asked_before) {
    const std::string bare(unframed(text));
    Scan scan = interpret(text);
    // At a terminal, a mistyped answer must not become the next module's label.
    if (!options_.scan || desk_.is_answer(bare) || (attended_ && desk_.awaits_input() && !scan.socket)) {
        desk_.receive(bare, asked_before);
    } else {
        accept(std::move(scan), after_pause);
    }
}

void LabelFeed::accept(Scan scan, bool after_pause) {
    if (!scan.socket && attended_ && (scan.label.problem || taken_.contains(scan.label.label))) {
        environment_.observer.reject_scan(scan.label.problem.value_or(scanned_twice(scan.label.label)));
        return;
    }
    if (const auto socket = obstacle(); socket && scan.socket && after_pause) {
        take_back(*socket);
    }
    queue_.push_back(std::move(scan));
}

/// The operator has passed the socket by, so its label and those behind it may have been meant for others.
void LabelFeed::take_back(std::size_t socket) {
    std::vector<std::string> labels{std::exchange(posts_[socket].label, {}).value().label};
    for (const Scan& scan : std::exchange(queue_, {})) {
        if (!scan.socket) {
            labels.push_back(scan.label.label);
        }
    }
    environment_.observer.warn(fmt::format("socket {} was passed by, so '{}' did not start; scan {} again",
                                           environment_.sockets[socket].name, fmt::join(labels, "', '"),
                                           labels.size() == 1 ? "it" : "them"));
}

void LabelFeed::deal() {
    while (!queue_.empty() && !is_over() && (queue_.front().socket || can_deal())) {
        Scan scan = std::move(queue_.front());
        queue_.pop_front();
        if (scan.socket) {
            turn_ = *scan.socket;
            directed_ = true;
            ahead_.reset();
        } else {
            deal_label(std::move(scan.label));
        }
    }
    environment_.observer.next_at_scanner(
        options_.scan && queue_.empty() && !input_ended_ && !is_over() ? std::optional{turn_} : std::nullopt);
    changed_.notify_all();
}

void LabelFeed::deal_label(Label label) {
    if (label.problem && label.problem->cause() == Cause::unknown_socket) {
        // The labels that follow it have nowhere to go.
        dispatcher_.stop(label.problem);
        return;
    }
    const auto holder = std::ranges::find_if(
        posts_, [&](const Post& post) { return post.label && post.label->label == label.label; });
    if (holder != posts_.end() && directed_) {
        holder->label.reset();
    } else if (!label.problem && (holder != posts_.end() || taken_.contains(label.label))) {
        label.problem = scanned_twice(label.label);
    }
    // With nobody to scan another, a bad label refuses its unit, which keeps the labels that follow in step
    // with their sockets.
    if (label.problem && attended_) {
        environment_.observer.reject_scan(*label.problem);
        return;
    }
    posts_[turn_].label = std::move(label);
    posts_[turn_].stalled = false;
    ahead_ = turn_;
    turn_ = (turn_ + 1) % posts_.size();
    directed_ = false;
}

void LabelFeed::report_unused() {
    const std::scoped_lock lock(mutex_);
    std::vector<std::string> labels;
    for (const Post& post : posts_) {
        if (post.label) {
            labels.push_back(post.label->label);
        }
    }
    for (const Scan& scan : queue_) {
        if (!scan.socket) {
            labels.push_back(scan.label.label);
        }
    }
    if (!labels.empty()) {
        environment_.observer.warn(
            fmt::format("scanned, but never started: '{}'", fmt::join(labels, "', '")));
    }
    if (const std::string unread(options_.scan ? trim(environment_.observer.discard_input()) : "");
        !unread.empty()) {
        environment_.observer.warn(fmt::format("typed or scanned, but never started: {}", quote(unread)));
    }
}

void LabelFeed::open(std::size_t socket) {
    const std::scoped_lock lock(mutex_);
    posts_[socket].open = true;
    deal();
}

std::optional<LabelFeed::Label> LabelFeed::label_for(std::size_t socket) const {
    const std::scoped_lock lock(mutex_);
    return posts_[socket].label;
}

void LabelFeed::await_label(std::size_t socket) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return posts_[socket].label || ended_for(socket); });
}

bool LabelFeed::has_ended(std::size_t socket) const {
    const std::scoped_lock lock(mutex_);
    return ended_for(socket);
}

void LabelFeed::stall(std::size_t socket) {
    const std::scoped_lock lock(mutex_);
    posts_[socket].stalled = true;
    changed_.notify_all();
}

std::optional<std::size_t> LabelFeed::start(std::size_t socket, const Label& label) {
    const std::scoped_lock lock(mutex_);
    Post& post = posts_[socket];
    const auto number =
        post.label && post.label->label == label.label ? dispatcher_.take_number() : std::nullopt;
    if (number) {
        post = {.down = post.down};
        if (!label.problem) {
            taken_.insert(label.label);
        }
        if (ahead_ == socket) {
            ahead_.reset();
        }
        deal();
    }
    return number;
}

void LabelFeed::release(const std::string& label) {
    const std::scoped_lock lock(mutex_);
    taken_.erase(label);
}

void LabelFeed::mark_down(std::size_t socket, bool down) {
    const std::scoped_lock lock(mutex_);
    posts_[socket].down = down;
}

bool LabelFeed::all_are_down() const {
    const std::scoped_lock lock(mutex_);
    return std::ranges::all_of(posts_, &Post::down);
}

void LabelFeed::close(std::size_t socket) {
    const std::scoped_lock lock(mutex_);
    posts_[socket].closed = true;
    changed_.notify_all();
}

void LabelFeed::wake() {
    const std::scoped_lock lock(mutex_);
    deal();
}

}  // namespace epd
