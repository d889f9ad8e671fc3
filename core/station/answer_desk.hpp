#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "core/station/dispatcher.hpp"
#include "core/station/run.hpp"

namespace epd {

/// Puts the sockets' questions to the operator, one at a time, and finds their answers among the lines that
/// the LabelFeed reads. Thread-safe.
class AnswerDesk {
public:
    /// `questions` are all that the job has.
    AnswerDesk(const RunEnvironment& environment, std::vector<Question> questions,
               const Dispatcher& dispatcher);

    /// Nothing if the input ends or the run is interrupted. `rouse` is to wake whoever reads the input.
    [[nodiscard]] std::optional<std::string> ask(std::size_t socket, std::size_t number,
                                                 const Question& question,
                                                 const std::function<void()>& rouse);

    // The reader's side.

    [[nodiscard]] bool is_open() const { return !questions_.empty(); }
    [[nodiscard]] bool awaits_input() const;
    /// Whether the line is an answer to any of the job's questions, or a slip for one, and so no label.
    [[nodiscard]] bool is_answer(std::string_view line) const;
    /// Counts the questions that have been shown.
    [[nodiscard]] std::size_t asked() const;
    /// `asked_before` is what `asked` gave when the line began to arrive.
    void receive(const std::string& line, std::size_t asked_before);
    void end_input();
    /// Once every socket has closed.
    void report_unused() const;

private:
    struct Line {
        std::string text;
        /// How many units had started when it was read. It cannot be about a later one.
        std::size_t started;
    };

    [[nodiscard]] bool has_unread_answer() const;
    [[nodiscard]] bool may_ask(std::size_t number) const;
    /// The next line, if it answers the question. Any other is dropped, and `problem` says why.
    [[nodiscard]] std::optional<std::string> take_line(std::size_t number, const Question& question,
                                                       std::optional<Error>& problem);

    const RunEnvironment& environment_;
    const std::vector<Question> questions_;
    const Dispatcher& dispatcher_;
    const bool attended_;

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    /// A socket has the turn from just before its question is open.
    bool is_taken_ = false;
    bool is_asking_ = false;
    std::size_t asked_ = 0;
    bool input_ended_ = false;
    std::deque<Line> lines_;
    std::chrono::steady_clock::time_point answered_;
};

}  // namespace epd
