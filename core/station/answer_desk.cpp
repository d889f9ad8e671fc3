#include "core/station/answer_desk.hpp"

#include <sstream>

#include <fmt/format.h>

#include "core/text/names.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr std::chrono::milliseconds desk_poll{20};
/// So that a scanner's second beep does not answer for the next socket.
constexpr std::chrono::milliseconds pause_between_questions{500};
constexpr std::size_t most_lines_ahead = 64;

Error no_answer(const std::string& message, std::string hint) {
    return {Outcome::refused, Cause::bad_answer, message, std::move(hint)};
}

Error unasked(const std::string& line) {
    return no_answer(quote(line) + " is dropped, because it answers no question",
                     "answer only when a socket asks");
}

}  // namespace

AnswerDesk::AnswerDesk(const RunEnvironment& environment, std::vector<Question> questions,
                       const Dispatcher& dispatcher)
    : environment_(environment),
      questions_(std::move(questions)),
      dispatcher_(dispatcher),
      attended_(environment.observer.is_attended()) {}

/// A list cannot see who asks, so there the units ask in their order.
bool AnswerDesk::may_ask(std::size_t number) const {
    return !is_taken_ && (attended_ ? std::chrono::steady_clock::now() - answered_ > pause_between_questions
                                    : dispatcher_.oldest() == number);
}

std::optional<std::string> AnswerDesk::take_line(std::size_t number, const Question& question,
                                                 std::optional<Error>& problem) {
    const Line line = lines_.front();
    lines_.pop_front();
    if (line.started <= number) {
        problem = unasked(line.text);
        return std::nullopt;
    }
    auto answer = question.answer_in(line.text);
    if (!answer) {
        problem = no_answer(quote(line.text) + " is not an answer",
                            fmt::format("give one of {}", fmt::join(question.answers, ", ")));
    }
    return answer;
}

std::optional<std::string> AnswerDesk::ask(std::size_t socket, std::size_t number, const Question& question,
                                           const std::function<void()>& rouse) {
    std::unique_lock lock(mutex_);
    while (!may_ask(number)) {
        if (environment_.interruption.requested()) {
            return std::nullopt;
        }
        changed_.wait_for(lock, desk_poll);
    }
    is_taken_ = true;
    lock.unlock();
    if (const std::string early(trim(environment_.observer.discard_input())); !early.empty()) {
        environment_.observer.reject_scan(
            no_answer(quote(early) + " is dropped, because it came before the question",
                      "look at the module, and answer again"));
    }
    lock.lock();
    is_asking_ = true;
    ++asked_;
    lock.unlock();
    environment_.tell(
        event::Waiting{.socket = socket, .what = event::Waiting::For::answer, .question = &question});
    rouse();
    lock.lock();
    std::optional<std::string> answer;
    while (!answer && !environment_.interruption.requested() && (!lines_.empty() || !input_ended_)) {
        if (lines_.empty()) {
            changed_.wait_for(lock, desk_poll);
            continue;
        }
        std::optional<Error> problem;
        answer = take_line(number, question, problem);
        if (problem) {
            lock.unlock();
            environment_.observer.reject_scan(*problem);
            rouse();
            lock.lock();
        }
    }
    if (attended_) {
        lines_.clear();
    }
    is_asking_ = false;
    is_taken_ = false;
    answered_ = std::chrono::steady_clock::now();
    changed_.notify_all();
    return answer;
}

bool AnswerDesk::awaits_input() const {
    const std::scoped_lock lock(mutex_);
    return is_asking_ && lines_.empty();
}

bool AnswerDesk::is_answer(std::string_view line) const {
    return std::ranges::any_of(questions_, [&](const Question& question) {
        const std::vector<std::string_view> names(question.answers.begin(), question.answers.end());
        const bool is_word = line.size() > 2 && line.find_first_of("0123456789") == std::string_view::npos;
        return question.answer_in(line) || (is_word && likely_meant(line, names));
    });
}

std::size_t AnswerDesk::asked() const {
    const std::scoped_lock lock(mutex_);
    return asked_;
}

void AnswerDesk::report_unused() const {
    std::unique_lock lock(mutex_);
    const bool has_lines = !lines_.empty();
    lock.unlock();
    if (is_open() && !attended_ && (has_lines || has_unread_answer())) {
        environment_.observer.warn(
            "answers are left over; if they were sent ahead and a unit never asked, later units got the "
            "wrong ones");
    }
}

bool AnswerDesk::has_unread_answer() const {
    std::istringstream unread(environment_.observer.unread_scans());
    std::string word;
    return unread >> word && is_answer(word);
}

void AnswerDesk::receive(const std::string& line, std::size_t asked_before) {
    std::unique_lock lock(mutex_);
    // Nobody has looked at a module for which no question has been shown.
    if ((attended_ && (!is_asking_ || asked_before != asked_)) || lines_.size() >= most_lines_ahead) {
        lock.unlock();
        environment_.observer.reject_scan(unasked(line));
        return;
    }
    lines_.push_back({line, dispatcher_.started()});
    changed_.notify_all();
}

void AnswerDesk::end_input() {
    const std::scoped_lock lock(mutex_);
    input_ended_ = true;
    changed_.notify_all();
}

}  // namespace epd
