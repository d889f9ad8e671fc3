#include "core/system/program.hpp"

#include <csignal>
#include <system_error>
#include <thread>

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/system/descriptor.hpp"

namespace epd {
namespace {

/// Returns an errno value, or 0.
int spawn(std::vector<std::string> words, const Descriptor& output, pid_t& child) {
    std::vector<char*> argv;
    argv.reserve(words.size() + 1);
    for (std::string& word : words) {
        argv.push_back(word.data());
    }
    argv.push_back(nullptr);

    posix_spawn_file_actions_t streams;
    ::posix_spawn_file_actions_init(&streams);
    ::posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    ::posix_spawn_file_actions_adddup2(&streams, output.get(), STDOUT_FILENO);
    ::posix_spawn_file_actions_adddup2(&streams, output.get(), STDERR_FILENO);

    // Neither Ctrl-C at the terminal nor a closed pipe may stop the supply from being switched off.
    posix_spawnattr_t attributes;
    ::posix_spawnattr_init(&attributes);
    sigset_t blocked;
    ::sigemptyset(&blocked);
    ::sigaddset(&blocked, SIGPIPE);
    ::posix_spawnattr_setsigmask(&attributes, &blocked);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

    const int result = ::posix_spawnp(&child, argv[0], &streams, &attributes, argv.data(), environ);
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&streams);
    return result;
}

std::string run_to_end(const std::vector<std::string>& words, const Descriptor& output,
                       std::chrono::milliseconds timeout) {
    // Whoever started this process may have had children ignored, and their exit codes with them.
    std::signal(SIGCHLD, SIG_DFL);
    pid_t child = 0;
    if (const int failure = spawn(words, output, child); failure != 0) {
        return "could not be started: " + std::generic_category().message(failure);
    }
    const auto deadline = std::chrono::steady_clock::now() + timeout;
    int status = 0;
    pid_t ended = 0;
    while ((ended = ::waitpid(child, &status, WNOHANG)) == 0) {
        if (std::chrono::steady_clock::now() > deadline) {
            ::kill(-child, SIGKILL);
            ::waitpid(child, &status, 0);
            return fmt::format("did not end within {} ms", timeout.count());
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    if (ended != child || !WIFEXITED(status)) {
        return "ended without an exit code";
    }
    return WEXITSTATUS(status) == 0 ? "" : fmt::format("exited with code {}", WEXITSTATUS(status));
}

}  // namespace

ProgramEnd run_program(const std::vector<std::string>& words, std::chrono::milliseconds timeout) {
    constexpr std::size_t most_output = 65536;
    const int memory = ::memfd_create("output", MFD_CLOEXEC);
    const Descriptor output = memory >= 0 ? Descriptor(memory) : Descriptor("/dev/null", O_RDWR);
    ProgramEnd end{.problem = run_to_end(words, output, timeout), .output = std::string(most_output, '\0')};
    const ssize_t size = ::pread(output.get(), end.output.data(), most_output, 0);
    end.output.resize(size > 0 ? static_cast<std::size_t>(size) : 0);
    return end;
}

}  // namespace epd
