#pragma once

#include <optional>
#include <variant>

#include "core/attempt/attempt.hpp"
#include "core/attempt/question.hpp"
#include "core/base/interface.hpp"

namespace epd {

// What happens in a run. Sockets go by their index, and units by their number: from 0, with no gaps, in the
// order that they start. What an event refers to lasts only while it is heard.
namespace event {

struct RunStarted {
    const RunContext& context;
};

struct Waiting {
    /// `scan` is a label for a socket of which it is not known whether the last module has left.
    enum class For { removal, insertion, label, scan, start, answer };

    std::size_t socket = 0;
    For what = For::insertion;
    /// The one that has been scanned for the socket and cannot start yet, if any.
    std::string label;
    const Question* question = nullptr;
};

struct UnitStarted {
    std::size_t socket;
    std::size_t number;
    const Attempt& attempt;
};

struct StepFinished {
    std::size_t socket;
    std::size_t number;
    const StepResult& step;
};

/// Its record is on disk, unless that is its error.
struct UnitFinished {
    std::size_t socket;
    std::size_t number;
    const Attempt& attempt;
};

struct SocketClosed {
    std::size_t socket;
};

/// Told by whoever sums the run up.
struct RunFinished {
    const std::optional<Error>& error;
};

}  // namespace event

using Event = std::variant<event::RunStarted, event::Waiting, event::UnitStarted, event::StepFinished,
                           event::UnitFinished, event::SocketClosed, event::RunFinished>;

/// Sockets call it from their own threads. For StepFinished it must not wait: a supply may be on.
class Listener : public Interface {
public:
    virtual void hear(const Event& event) = 0;
};

}  // namespace epd
