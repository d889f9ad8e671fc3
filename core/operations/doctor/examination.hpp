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

/// The adapter, reset, BUSY and the data line at several clocks.
void examine_wiring(const Patient& patient, Diagnosis& diagnosis);

/// Which pixel controller answers, and whether it behaves as the engine assumes. Needs sound wiring.
void examine_chip(Link& link, Diagnosis& diagnosis);

}  // namespace epd
