#pragma once

#include "core/operations/doctor/doctor.hpp"
#include "core/sequences/link.hpp"

// The parts of `diagnose`.

namespace epd {

/// The module, powered, on a bus with the given settings.
class Examination {
public:
    Examination(const Patient& patient, const BusSettings& settings);
    Examination(const Examination&) = delete;
    Examination& operator=(const Examination&) = delete;
    ~Examination();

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
void examine_wiring(const Patient& patient, Diagnosis& diagnosis);

/// Which pixel controller answers, and whether it behaves as the engine assumes. Needs sound wiring.
void examine_chip(Link& link, Diagnosis& diagnosis);

}  // namespace epd
