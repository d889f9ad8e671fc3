#pragma once

#include <functional>
#include <optional>

#include "core/attempt/question.hpp"
#include "core/otp/history.hpp"
#include "core/otp/readings.hpp"

namespace epd {

struct SensedVcom {
    std::uint8_t code = 0;
    Bytes lut;
    std::chrono::seconds duration{};
    /// It went into the waveform sets.
    bool in_sets = false;
};

/// What the steps of a job share while they work on one unit.
struct JobState {
    /// Null where no step can burn.
    BurnLog* burn_log = nullptr;
    /// Set by a job that gives out IDs: this unit's, given the one that it carries.
    std::function<Bytes(const History&)> assign_id;
    /// Set by a job: the operator's answer, or nothing if none will come.
    std::function<std::optional<std::string>(const Question&)> ask;
    /// The image that an earlier step is planned to leave.
    std::optional<Bytes> planned_waveform;
    /// The modes that it is planned to burn with it.
    DisplayModes planned_modes;
    /// Whether that step is planned to sense the VCOM for its sets.
    bool waveform_senses = false;
    /// The last sensing, so that a unit is sensed once.
    std::optional<SensedVcom> sensed;
    /// Set while `burn_each_chip` holds back the settling of earlier burns.
    std::optional<std::vector<std::int64_t>> burns_to_settle;
};

/// A module while it is worked on: all that an operation is given. It only holds the four parts together.
struct Unit {
    Unit(Link& link, const Socket& socket, Attempt& attempt, JobState state)
        : module(link, socket), recorder(attempt, link), otp(module, recorder), job(std::move(state)) {}
    Unit(const Unit&) = delete;
    Unit& operator=(const Unit&) = delete;

    Module module;
    FindingRecorder recorder;
    Readings otp;
    JobState job;

    [[nodiscard]] Link& link() { return module.link(); }
    [[nodiscard]] const Setup& setup() { return link().setup(); }
    [[nodiscard]] const Chip& chip() { return link().chip(); }
};

}  // namespace epd
