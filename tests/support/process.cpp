#include "tests/support/process.hpp"

#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

namespace epd::test {
namespace {

std::vector<char*> pointers_to(std::vector<std::string>& words) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (std::string& word : words) {
        pointers.push_back(word.data());
    }
    pointers.push_back(nullptr);
    return pointers;
}

std::vector<std::string> environment_with(const std::map<std::string, std::string>& changes) {
    std::vector<std::string> entries;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        if (const std::string text = *entry; !changes.contains(text.substr(0, text.find('=')))) {
            entries.push_back(text);
        }
    }
    for (const auto& [name, value] : changes) {
        entries.emplace_back(name).append("=").append(value);
    }
    return entries;
}

}  // namespace

Process::Process(const Launch& launch) {
    if (launch.live_input) {
        ::mkfifo((streams_ / "in").c_str(), 0600);
        input_ = ::open((streams_ / "in").c_str(), O_RDWR | O_CLOEXEC);
        type(launch.input);
    } else {
        streams_.write("in", launch.input);
    }
    std::vector<std::string> words = launch.arguments;
    std::vector<std::string> environment = environment_with(launch.environment);

    // A fork would copy the test's page tables, which takes longer than most of the programs run.
    posix_spawn_file_actions_t actions{};
    ::posix_spawn_file_actions_init(&actions);
    ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, (streams_ / "in").c_str(), O_RDONLY, 0);
    ::posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (streams_ / "out").c_str(),
                                       O_WRONLY | O_CREAT, 0600);
    ::posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (streams_ / "err").c_str(),
                                       O_WRONLY | O_CREAT, 0600);
    if (!launch.folder.empty()) {
        ::posix_spawn_file_actions_addchdir_np(&actions, launch.folder.c_str());
    }
    // The program leaves ignored signals alone, and the tests may have been started by nohup or with &.
    sigset_t all;
    ::sigfillset(&all);
    posix_spawnattr_t attributes{};
    ::posix_spawnattr_init(&attributes);
    ::posix_spawnattr_setsigdefault(&attributes, &all);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    const int error = ::posix_spawnp(&pid_, words.front().c_str(), &actions, &attributes,
                                     pointers_to(words).data(), pointers_to(environment).data());
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), "cannot start " + words.front());
    }
}

Process::~Process() {
    ::close(input_);
    if (pid_ > 0) {
        send(SIGKILL);
        ::waitpid(pid_, nullptr, 0);
    }
}

void Process::send(int signal) const {
    if (pid_ > 0) {
        ::kill(pid_, signal);
    }
}

void Process::type(const std::string& text) const {
    if (::write(input_, text.data(), text.size()) != std::ssize(text)) {
        throw std::runtime_error("cannot type to the process");
    }
}

Finished Process::wait() {
    ::close(std::exchange(input_, -1));
    int status = 0;
    ::waitpid(pid_, &status, 0);
    pid_ = -1;
    return {.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            .out = slurp(streams_ / "out"),
            .err = slurp(streams_ / "err")};
}

}  // namespace epd::test
