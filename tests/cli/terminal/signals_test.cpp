#include "core/system/signals.hpp"

#include <csignal>
#include <set>

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

/// A burn whose supply sends the program `signal` as it goes on.
Launch burn_under_signal(Rig& rig, int signal) {
    const std::string fixture = toml_file(fmt::format(
        "adapter = 'sim'\nvpp = 'command'\n[vpp_command]\n"
        "on = ['sh', '-c', 'echo on > supply; kill -{} $PPID']\noff = ['sh', '-c', 'echo off > supply']",
        signal));
    Launch launch = program(
        rig.home, {"--panel", "ssd1680", "--fixture", fixture, "program-user-id", "--text", "L7", "--yes"});
    launch.environment["ASAN_OPTIONS"] = "exitcode=99:handle_segv=0:handle_sigbus=0:handle_sigfpe=0";
    return launch;
}

}  // namespace

TEST_CASE("no signal that can be caught stops or ends a burn with VPP on") {
    const std::set<int> without_effect{SIGCHLD, SIGCONT, SIGURG,  SIGWINCH, SIGPIPE,
                                       SIGXFSZ, SIGTSTP, SIGTTIN, SIGTTOU};
    for (int signal = 1; signal <= SIGRTMAX; ++signal) {
        // The C library keeps those below SIGRTMIN for itself.
        if (signal == SIGKILL || signal == SIGSTOP || (signal >= 32 && signal < SIGRTMIN)) {
            continue;
        }
        CAPTURE(signal);
        Rig rig({.fixture = "sim"});
        CHECK(run(burn_under_signal(rig, signal)).exit_code == (without_effect.contains(signal) ? 0 : 130));
        CHECK(slurp(rig.home / "supply") == "off\n");
    }
}

TEST_CASE("a signal that is ignored at the start stays ignored") {
    const int signal = each_of({SIGHUP, SIGINT, SIGUSR1});
    Rig rig({.fixture = "sim"});
    Launch launch = burn_under_signal(rig, signal);
    launch.arguments.insert(launch.arguments.begin(), {"env", fmt::format("--ignore-signal={}", signal)});
    CHECK(run(launch).exit_code == 0);
}

TEST_CASE("a job's programs start with no signal blocked or ignored") {
    Rig rig({.fixture = "sim"});
    const std::string note = "['sed', '-n', '/^Sig[BI]/w {}', '/proc/self/status']";
    const std::string job =
        rig.home.write("job.toml", fmt::format(fmt::runtime("format = 1\nafter_unit = " + note +
                                                            "\n[[step]]\ndo = 'exec'\ncommand = " + note),
                                               "after", "step"));
    REQUIRE(rig.run({"run", job}).exit_code == 0);
    for (const char* file : {"step", "after"}) {
        const Words masks = lines_in(slurp(rig.home / file));
        REQUIRE(masks.size() == 2);
        for (const std::string& mask : masks) {
            CAPTURE(file, mask);
            // The C library ignores signals 32 and 33 in a program that it starts.
            CHECK((std::stoull(mask.substr(mask.find('\t')), nullptr, 16) & ~0x1'8000'0000ULL) == 0);
        }
    }
}

TEST_CASE("a real crash still ends the program") {
    const pid_t child = ::fork();
    if (child == 0) {
        const rlimit no_core{};
        ::setrlimit(RLIMIT_CORE, &no_core);
        std::signal(SIGILL, SIG_DFL);
        static_cast<void>(catch_signals());
        __builtin_trap();
    }
    int status = 0;
    REQUIRE(::waitpid(child, &status, 0) == child);
    CHECK(WIFSIGNALED(status));
}

}  // namespace epd::test
