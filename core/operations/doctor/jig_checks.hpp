#pragma once

#include "core/operations/doctor/doctor.hpp"
#include "core/sequences/link.hpp"

// The parts of `check_jig`.

namespace epd {

/// The module, powered, on a bus with the given settings.
class JigChecks {
public:
    JigChecks(const JigUnderTest& jig, const BusSettings& settings);
    JigChecks(const JigChecks&) = delete;
    JigChecks& operator=(const JigChecks&) = delete;
    ~JigChecks();

    [[nodiscard]] Link& link() { return link_; }

private:
    std::unique_ptr<Bus> bus_;
    Link link_;
};

/// Where BUSY comes to rest after a reset. On Solomon's controllers that is low.
enum class Rest { low, high, high_after_low };

/// Pulses RES#, and gives BUSY as long to fall as any reset takes.
[[nodiscard]] Rest watch_reset(Link& link);

/// For a socket that gives no reply.
[[nodiscard]] Error no_solomon_reply(Rest rest);

/// The adapter, reset, BUSY and the data line at several clocks.
void examine_wiring(const JigUnderTest& jig, JigReport& report);

/// Which pixel controller answers, and whether it behaves as the engine assumes. Needs sound wiring.
void examine_chip(Link& link, JigReport& report);

}  // namespace epd
