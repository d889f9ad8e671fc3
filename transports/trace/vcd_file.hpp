#pragma once

#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/clock.hpp"

namespace epd::trace {

/// A value change dump of 1-bit signals, the only kind that sigrok reads.
class VcdFile {
public:
    explicit VcdFile(std::ostream& out) : out_(out) {}

    /// The number of the signal, which is added with `level` from the start if it is new.
    [[nodiscard]] std::size_t declare(std::string_view name, bool level);
    void set(std::size_t signal, bool level);

    void wait(Duration duration) { time_ += duration; }
    void wait_until(Duration time);

    /// Writes out what has been set, and leaves the file complete.
    void commit();

private:
    struct Signal {
        std::string name;
        bool initial = false;
        bool level = false;
    };

    [[nodiscard]] std::string header() const;
    void stamp();

    std::ostream& out_;
    std::vector<Signal> signals_;
    bool header_written_ = false;
    std::size_t signals_in_header_ = 0;
    std::string changes_;
    bool needs_end_ = true;
    Duration time_{};
    Duration stamped_{};
};

}  // namespace epd::trace
