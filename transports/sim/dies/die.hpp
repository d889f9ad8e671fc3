#pragma once

#include <algorithm>
#include <chrono>
#include <random>
#include <string_view>

#include "core/base/interface.hpp"
#include "transports/sim/faults.hpp"
#include "transports/sim/glass.hpp"
#include "transports/sim/traits.hpp"

namespace epd::sim {

using namespace std::chrono_literals;

/// Far enough back to satisfy every least time, and far enough ahead never to come.
inline constexpr Duration long_ago = -24h;
inline constexpr Duration never = Duration::max();

/// What the chips of a module share: time, supplies, glass and defects.
struct Board {
    explicit Board(const ModuleSpec& module)
        : spec(module),
          facts(facts_of(spec.chip)),
          folder(spec.state, facts, log),
          glass(spec, facts, folder),
          random(spec.seed),
          traits(spec.traits),
          vcom(spec.vcom) {}
    Board(const Board&) = delete;
    Board& operator=(const Board&) = delete;

    /// A BUSY time at the spec's speed.
    [[nodiscard]] Duration scaled(Duration time) const {
        return std::max(time / spec.speed, std::min<Duration>(time, 20ms));
    }

    const ModuleSpec spec;
    const Facts& facts;
    Log log;
    StateFolder folder;
    Glass glass;
    std::mt19937 random;
    const Traits traits;
    Faults faults;
    /// What sensing finds on this module.
    Millivolts vcom;

    Duration now{};
    bool vpp = false;
    Duration vpp_changed = long_ago;
    /// Until when the first chip's oscillator runs, which is also the second's.
    Duration first_clock_ends = long_ago;
    /// Set by a chip that starts something which takes time. Until then none needs to `advance`.
    bool at_work = false;
    /// Set when a fault pulls the module out of its socket.
    bool pulled = false;
    /// Set while a fault keeps a burn from ending.
    bool hung = false;
};

/// One controller chip, as the module's supplies and RES# see it.
class Die : public Interface {
public:
    virtual void power_on() = 0;
    /// Ends whatever is running. `cause` completes "... during a burn"; empty when the host is not to blame.
    virtual void halt(std::string_view cause) = 0;
    /// RES# rose after `width`.
    virtual void leave_reset(Duration width) = 0;
    virtual void vpp_switched() {}
    /// Catches up with the board's time.
    virtual void advance() = 0;
    /// Whether `advance` has anything left to do.
    [[nodiscard]] virtual bool at_work() const = 0;
    [[nodiscard]] virtual bool busy() const = 0;
};

}  // namespace epd::sim
