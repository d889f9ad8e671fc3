#pragma once

#include <optional>
#include <string>

#include "tests/cli/rig.hpp"

namespace epd::test {

/// A program with its standard input and standard error on a pseudo-terminal, and the test as its operator.
class AtTerminal {
public:
    explicit AtTerminal(Launch launch);
    AtTerminal(const AtTerminal&) = delete;
    AtTerminal& operator=(const AtTerminal&) = delete;
    ~AtTerminal();

    /// Reads on until `text` appears, and throws if it never does.
    void await(const std::string& text);
    void type(const std::string& keys) const;
    /// As Ctrl-S and Ctrl-Q do, but in force when this returns.
    void stop_output(bool stop) const;

    /// `err` is everything that the terminal showed.
    [[nodiscard]] Ran finish();
    /// Closes the terminal under the program. It is not the controlling one, so no SIGHUP is sent.
    [[nodiscard]] Ran hang_up();

private:
    bool read_more();

    int master_ = -1;
    std::optional<Process> process_;
    std::string shown_;
    std::size_t awaited_ = 0;
};

}  // namespace epd::test
