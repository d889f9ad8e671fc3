#include "cli/terminal/signals.hpp"

#include <csignal>

namespace epd::cli {
namespace {

Interruption signalled;

void handle(int signal, void (*handler)(int)) {
    struct sigaction action {};
    action.sa_handler = handler;
    // A USB transfer or a ledger write that a signal lands in must go on.
    action.sa_flags = SA_RESTART;
    ::sigaction(signal, &action, nullptr);
}

}  // namespace

const Interruption& catch_signals() {
    for (const int signal : {SIGINT, SIGQUIT}) {
        handle(signal, [](int) { signalled.press(); });
    }
    for (const int signal : {SIGTERM, SIGHUP}) {
        handle(signal, [](int) { signalled.request(); });
    }
    // Handled rather than ignored, so that a VPP command does not inherit it.
    for (const int signal : {SIGPIPE, SIGTSTP, SIGXFSZ}) {
        handle(signal, [](int) {});
    }
    handle(SIGTTOU, SIG_IGN);
    return signalled;
}

}  // namespace epd::cli
