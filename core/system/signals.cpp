#include "core/system/signals.hpp"

#include <csignal>

#include "core/system/writing.hpp"

namespace epd {
namespace {

Interruption signalled;

void on_signal(int signal, siginfo_t* origin, void* /*context*/) {
    switch (signal) {
    case SIGINT:
    case SIGQUIT:
        signalled.press();
        break;
    // The call that drew one of these fails, or the user's wish to suspend is not granted.
    case SIGPIPE:
    case SIGXFSZ:
    case SIGTSTP:
    case SIGTTIN:
    case SIGTTOU:
        break;
    case SIGSEGV:
    case SIGBUS:
    case SIGFPE:
    case SIGILL:
    case SIGTRAP:
    case SIGSYS:
        // From the kernel it is a fault in this program, which cannot go on.
        if (origin->si_code > 0) {
            std::signal(signal, SIG_DFL);
            std::raise(signal);
        }
        [[fallthrough]];
    default:
        signalled.request();
    }
}

bool is_harmless_signal(int signal) {
    return signal == SIGCHLD || signal == SIGCONT || signal == SIGURG || signal == SIGWINCH;
}

}  // namespace

const Interruption& catch_signals() {
    // None is set to be ignored, since the programs of a job would inherit that.
    struct sigaction caught {};
    caught.sa_sigaction = on_signal;
    // A USB transfer or a ledger write that a signal lands in must go on.
    caught.sa_flags = SA_SIGINFO | SA_RESTART;
    for (int signal = 1; signal <= SIGRTMAX; ++signal) {
        if (struct sigaction present{}; !is_harmless_signal(signal) &&
                                        ::sigaction(signal, nullptr, &present) == 0 &&
                                        present.sa_handler == SIG_DFL) {
            ::sigaction(signal, &caught, nullptr);
        }
    }

    // In the background, a call on the terminal would draw one of these, be restarted, and draw it again.
    sigset_t from_terminal;
    ::sigemptyset(&from_terminal);
    ::sigaddset(&from_terminal, SIGTTIN);
    ::sigaddset(&from_terminal, SIGTTOU);
    ::pthread_sigmask(SIG_BLOCK, &from_terminal, nullptr);
    stop_waiting_for_readers_on(signalled);
    return signalled;
}

}  // namespace epd
