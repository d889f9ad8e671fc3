#pragma once

#include <functional>

#include <sys/wait.h>
#include <unistd.h>

#include "core/base/error.hpp"

namespace epd::test {

/// Runs `action` in a child process, which exits with 0, or with 3 after a ledger error.
inline pid_t in_child(const std::function<void()>& action) {
    const pid_t child = ::fork();
    if (child == 0) {
        try {
            action();
        } catch (const Error& error) {
            ::_exit(error.cause_name() == "ledger" ? exit_code(error.outcome()) : 1);
        }
        ::_exit(0);
    }
    return child;
}

inline int status_of(pid_t child) {
    int status = 0;
    ::waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

}  // namespace epd::test
