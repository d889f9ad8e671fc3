#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/clock.hpp"
#include "core/base/error.hpp"
#include "core/base/interface.hpp"

namespace epd {

/// Whoever watches over a socket. The engine prints nothing; it tells and asks through this.
class OperatorConsole : public Interface {
public:
    enum class Consent { given, withheld, nobody_to_ask };

    /// A job step or a command begins.
    virtual void starting(std::string_view step) = 0;
    /// Called over and over during a long wait. `expected` is zero when the length is not known.
    /// This alone is called while VPP or the booster is on, so it must never wait for a terminal or a lock.
    virtual void waiting(std::string_view activity, Duration elapsed, Duration expected) = 0;
    virtual void warn(const std::string& warning) = 0;
    /// What another program printed.
    virtual void relay(const std::string& output) = 0;

    virtual void show_plan(const std::vector<std::string>& lines) = 0;
    /// Whether the plan just shown may be burned.
    [[nodiscard]] virtual Consent confirm() = 0;
    /// Has the operator switch a manual VPP supply, and returns whether they say that they did.
    [[nodiscard]] virtual bool switch_vpp(bool on) = 0;
};

[[nodiscard]] inline Error not_confirmed(OperatorConsole::Consent consent) {
    return {Outcome::refused, Cause::not_confirmed,
            consent == OperatorConsole::Consent::withheld
                ? "the burn was not confirmed, and nothing was burned"
                : "a burn must be confirmed, and there is no terminal to ask on",
            "give --yes to burn without asking, or --dry-run to see the plan"};
}

}  // namespace epd
