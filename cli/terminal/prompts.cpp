#include "cli/terminal/prompts.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "cli/terminal/keyboard.hpp"
#include "cli/terminal/terminal.hpp"
#include "core/base/ascii.hpp"
#include "core/text/escapes.hpp"
#include "core/text/values.hpp"

namespace epd::cli {

using namespace std::chrono_literals;

namespace {

/// In lower case, and without spaces about it.
std::optional<std::string> ask_at_keyboard(const std::string& question,
                                           const Keyboard::Cancelled& cancelled) {
    const auto show = [&](const std::string& dropped) {
        if (!trim(dropped).empty()) {
            print(Stream::err, fmt::format("\n{} is dropped, because it was typed before the question.\n",
                                           printable(quote(trim(dropped)))));
        }
        print(Stream::err, background_notice() + question);
    };
    const auto answer = Keyboard::instance().ask(show, cancelled);
    if (!answer) {
        print(Stream::err, "\n");
        return std::nullopt;
    }
    return to_lower(trim(*answer));
}

bool is_yes(const std::optional<std::string>& answer) {
    return answer == "y" || answer == "yes";
}

}  // namespace

std::string background_notice() {
    return Keyboard::instance().is_in_background()
               ? "epdflash is in the background, and reads the keyboard only after 'fg'.\n"
               : "";
}

OperatorConsole::Consent ask_to_burn(const Interruption& interruption) {
    if (!Keyboard::instance().is_terminal()) {
        return OperatorConsole::Consent::nobody_to_ask;
    }
    const auto answer =
        ask_at_keyboard("A burn cannot be undone. Go on? [y/N] ", [&] { return interruption.requested(); });
    return is_yes(answer) ? OperatorConsole::Consent::given : OperatorConsole::Consent::withheld;
}

bool ask_to_switch_vpp(bool on, const Interruption& interruption) {
    const std::string request = fmt::format("Switch VPP {}, then press Enter. ", on ? "ON (7.5 V)" : "OFF");
    const auto cancelled = [&] { return on && interruption.requested(); };
    auto answer = ask_at_keyboard(request, cancelled);
    // A scanner ends the next unit's label with Enter too.
    while (answer && !answer->empty() && !is_yes(answer)) {
        answer = ask_at_keyboard("\aThat was not Enter alone. " + request, cancelled);
    }
    return answer.has_value();
}

void require_someone_for_vpp(const Setup& setup) {
    if (setup.fixture().vpp == VppMode::manual && !Keyboard::instance().is_terminal()) {
        throw unsupported(
            "vpp = \"manual\" needs an operator to switch the supply, and there is no terminal to ask on",
            "run it on a terminal, or use a fixture with vpp = \"switched\" or \"command\"");
    }
}

std::string progress_bar(Duration elapsed, Duration expected) {
    constexpr std::int64_t width = 20;
    std::string bar(width, ' ');
    if (expected > 0s) {
        std::fill_n(bar.begin(), std::min(width, elapsed * width / expected), '#');
    } else {
        std::fill_n(bar.begin() + (elapsed / 100ms) % (width - 2), 3, '#');
    }
    return fmt::format("[{}] {:4.1f} s", bar, std::chrono::duration<double>(elapsed).count());
}

bool worth_a_bar(Duration elapsed, Duration expected) {
    return expected > 0s || elapsed > 250ms;
}

}  // namespace epd::cli
