#include "core/system/program.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/passwords.hpp"
#include "core/system/descriptor.hpp"
#include "core/system/program_file.hpp"

namespace epd {
namespace {

constexpr std::size_t most_messages = 65536;
constexpr std::size_t most_test_output = std::size_t{1} << 20U;

/// A file in memory that holds `text`; closed if there is no room.
Descriptor file_holding(const std::string& text) {
    Descriptor file(::memfd_create("input", MFD_CLOEXEC));
    if (!file.is_open()) {
        file = Descriptor("/dev/null", O_RDWR);
    }
    return ::pwrite(file.get(), text.data(), text.size(), 0) == std::ssize(text) ? std::move(file)
                                                                                 : Descriptor();
}

/// A pipe from a child. Its first bytes are kept, and the rest only counted.
class ChildOutput {
public:
    explicit ChildOutput(std::size_t most) : most_(most) {
        if (std::array<int, 2> ends{}; ::pipe2(ends.data(), O_CLOEXEC) == 0) {
            reader_ = Descriptor(ends[0]);
            writer_ = Descriptor(ends[1]);
        }
    }
    ChildOutput(const ChildOutput&) = delete;
    ChildOutput& operator=(const ChildOutput&) = delete;
    /// A process that the child left running must not wait for a reader that has gone.
    ~ChildOutput() { ::fcntl(writer_.get(), F_SETFL, O_NONBLOCK); }

    [[nodiscard]] int reader() const { return reader_.get(); }
    [[nodiscard]] int writer() const { return writer_.get(); }
    [[nodiscard]] const std::string& kept() const { return kept_; }
    [[nodiscard]] std::uint64_t total() const { return total_; }

    /// Takes what is there now, and does not wait for more.
    void drain() {
        int waiting = 0;
        ::ioctl(reader(), FIONREAD, &waiting);
        std::string block(static_cast<std::size_t>(waiting), '\0');
        if (const ssize_t count = waiting > 0 ? ::read(reader(), block.data(), block.size()) : 0; count > 0) {
            total_ += static_cast<std::size_t>(count);
            kept_.append(block, 0, std::min(static_cast<std::size_t>(count), most_ - kept_.size()));
        }
    }

private:
    std::size_t most_;
    Descriptor reader_;
    Descriptor writer_;
    std::string kept_;
    std::uint64_t total_ = 0;
};

struct ChildStreams {
    Descriptor input;
    ChildOutput answer{most_test_output};
    ChildOutput messages{most_messages};

    [[nodiscard]] bool are_open() const {
        return input.is_open() && answer.reader() >= 0 && messages.reader() >= 0;
    }
};

/// Returns an errno value, or 0.
int spawn(const ProgramCall& call, const ChildStreams& files, std::string mark, pid_t& child) {
    std::vector<std::string> words = call.words;
    std::vector<char*> argv;
    argv.reserve(words.size() + 1);
    for (std::string& word : words) {
        argv.push_back(word.data());
    }
    argv.push_back(nullptr);

    std::vector<char*> environment{mark.data()};
    for (char** variable = environ; *variable != nullptr; ++variable) {
        environment.push_back(*variable);
    }
    environment.push_back(nullptr);

    posix_spawn_file_actions_t streams;
    ::posix_spawn_file_actions_init(&streams);
    ::posix_spawn_file_actions_adddup2(&streams, files.input.get(), STDIN_FILENO);
    ::posix_spawn_file_actions_adddup2(&streams, (call.is_test ? files.answer : files.messages).writer(),
                                       STDOUT_FILENO);
    ::posix_spawn_file_actions_adddup2(&streams, files.messages.writer(), STDERR_FILENO);
    // It holds the pipe open itself, so that it can still print and switch a supply off if this process dies.
    ::posix_spawn_file_actions_adddup2(&streams, files.messages.reader(), files.messages.reader());
    if (!call.folder.empty()) {
        ::posix_spawn_file_actions_addchdir_np(&streams, call.folder.c_str());
    }

    // It has a process group of its own, so that Ctrl-C cannot stop a supply from being switched off. The
    // signals that this process blocks are not blocked in it.
    posix_spawnattr_t attributes;
    ::posix_spawnattr_init(&attributes);
    sigset_t blocked;
    ::sigemptyset(&blocked);
    ::posix_spawnattr_setsigmask(&attributes, &blocked);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

    const int result =
        ::posix_spawnp(&child, argv[0], &streams, &attributes, argv.data(), environment.data());
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&streams);
    return result;
}

/// Says why the child must be killed, or nothing once it has ended. It is not reaped, so its number stays its
/// own.
std::string watch_child(const ProgramCall& call, ChildStreams& files, pid_t child) {
    const auto deadline = std::chrono::steady_clock::now() + call.timeout;
    for (;;) {
        siginfo_t state{};
        const bool ended =
            ::waitid(P_PID, static_cast<id_t>(child), &state, WEXITED | WNOHANG | WNOWAIT) != 0 ||
            state.si_pid != 0;
        files.answer.drain();
        files.messages.drain();
        if (call.is_test && files.answer.total() + files.messages.total() > most_test_output) {
            return "printed more than 1 MiB";
        }
        if (ended) {
            return "";
        }
        if (std::chrono::steady_clock::now() > deadline) {
            return fmt::format("did not end within {} ms", call.timeout.count());
        }
        if (call.cancelled && call.cancelled()) {
            return "was stopped";
        }
        std::array pipes{pollfd{files.answer.reader(), POLLIN, 0},
                         pollfd{files.messages.reader(), POLLIN, 0}};
        ::poll(pipes.data(), pipes.size(), 1);
    }
}

/// A child that has left its process group still has the mark that it inherited.
void kill_marked(const std::string& mark) {
    std::error_code unreadable;
    for (const auto& process : std::filesystem::directory_iterator("/proc", unreadable)) {
        const pid_t number = std::atoi(process.path().filename().c_str());
        const Descriptor file = number > 0 ? Descriptor(process.path() / "environ", O_RDONLY) : Descriptor();
        std::array<char, 65536> text;
        const ssize_t size = file.is_open() ? ::read(file.get(), text.data(), text.size()) : 0;
        if (size > 0 && std::string_view(text.data(), static_cast<std::size_t>(size)).find(mark) !=
                            std::string_view::npos) {
            ::kill(number, SIGKILL);
        }
    }
}

ProgramEnd run_to_end(const ProgramCall& call, ChildStreams& files) {
    // Whoever started this process may have had children ignored, and their exit codes with them.
    std::signal(SIGCHLD, SIG_DFL);
    static std::atomic<unsigned> calls;
    const std::string mark = fmt::format("EPDFLASH_CALL_{}_{}=1", ::getpid(), calls++);
    pid_t child = 0;
    if (const int failure = files.are_open() ? spawn(call, files, mark, child) : EMFILE; failure != 0) {
        const auto problem = start_problem(call.words, call.folder);
        return {"could not be started: " + (problem ? problem->why : errno_text(failure))};
    }
    const std::string problem = watch_child(call, files, child);
    if (!problem.empty() || call.is_test) {
        ::kill(-child, SIGKILL);
    }
    if (call.is_test) {
        kill_marked(mark);
    }
    int status = 0;
    if (::waitpid(child, &status, 0) != child || !WIFEXITED(status) || !problem.empty()) {
        return {problem.empty() ? "ended without an exit code" : problem};
    }
    const int code = WEXITSTATUS(status);
    return {code == 0 ? "" : fmt::format("exited with code {}", code), code};
}

std::string messages_in(const ChildOutput& output) {
    std::string_view text = output.kept();
    if (output.total() == text.size()) {
        return mask_passwords(text);
    }
    // Half a password would not be recognised.
    text = text.substr(0, text.find_last_of(" \n") + 1);
    return fmt::format("{}[{} more bytes are left out]\n", mask_passwords(text),
                       output.total() - text.size());
}

}  // namespace

ProgramEnd run_program(const ProgramCall& call) {
    ChildStreams files{file_holding(call.input)};
    ProgramEnd end = run_to_end(call, files);
    end.messages = messages_in(files.messages);
    end.answer = files.answer.kept();
    return end;
}

}  // namespace epd
