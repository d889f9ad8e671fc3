#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "tests/support/files.hpp"
#include "tests/support/words.hpp"

namespace epd::test {

struct Launch {
    Words arguments;
    /// Over the test's own environment.
    std::map<std::string, std::string> environment;
    std::string input;
    /// Empty for the test's own.
    std::filesystem::path folder;
    /// Standard input is a pipe that stays open after `input`, for Process::type.
    bool live_input = false;
};

struct Finished {
    /// 128 plus the signal for a process that was killed.
    int exit_code = -1;
    std::string out;
    std::string err;
};

/// A child process with its output captured. One that is still running at the end is killed.
class Process {
public:
    explicit Process(const Launch& launch);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    void send(int signal) const;
    void type(const std::string& text) const;
    /// Standard error so far.
    [[nodiscard]] std::string err() const { return slurp(streams_ / "err"); }
    /// Ends a live input first.
    [[nodiscard]] Finished wait();

private:
    TempDir streams_;
    int pid_ = -1;
    int input_ = -1;
};

[[nodiscard]] inline Finished run(const Launch& launch) {
    return Process(launch).wait();
}

}  // namespace epd::test
