#include "core/station/admission.hpp"

#include <utility>

namespace epd {

void Admission::run_job(const Job& job, UnitServices services) {
    services.assign_id = [&](const History& history) { return assign_id(job.ids.value(), history); };
    services.recognise = [&](const std::optional<Registers>& registers) {
        identify(registers);
        require_admissible(unit_, job);
        if (job.max_attempts && !unit_.is_named()) {
            place_.console.warn(
                "max_attempts cannot count the attempts of a unit that has neither a label nor an ID of its "
                "own; "
                "give labels");
        }
    };
    services.planned = [&](bool burns) {
        require_plan_fits(unit_, job, attempt_.context, burns);
        require_nothing_lost(unit_, attempt_.otp_before);
    };
    services.burned = [&] { require_settled(); };
    run(job.steps, std::move(services));
    // A job that only reads has seen the waveform only now.
    if (!attempt_.error) {
        apply([&] { require_nothing_lost(unit_, attempt_.otp_before); });
    }
}

void Admission::run_command(const Step& step) {
    UnitServices services;
    if (!attempt_.label.empty() || attempt_.context.resumes) {
        services.recognise = [&](const std::optional<Registers>& registers) {
            identify(registers);
            try {
                require_labels_module(unit_);
            } catch (const Error& duplicate) {
                place_.console.warn(duplicate.what());
            }
        };
    }
    run({&step, 1}, std::move(services));
}

bool Admission::apply(const std::function<void()>& rule) {
    try {
        rule();
    } catch (const Error& error) {
        add_error(attempt_, error);
    }
    return !attempt_.error;
}

void Admission::run(std::span<const Step> steps, UnitServices services) {
    if (!apply([&] { entry_.require_label_free(); })) {
        return;
    }
    services.burn_log = &entry_;
    run_unit(place_, steps, services, attempt_);
    if (!is_blank(unit_.id) && attempt_.user_id == unit_.id) {
        attempt_.unfinished_id = unit_.unfinished_id;
    }
}

void Admission::identify(const std::optional<Registers>& registers) {
    unit_ = identify_unit(ledger_, entry_, attempt_, registers);
    require_right_unit(unit_, attempt_.context);
}

Bytes Admission::assign_id(const IdSource& ids, const History& history) {
    // Asked when the burn is planned and again when it is made, which must not take two serials.
    if (assigned_.empty() || carried_ != history.unit_id) {
        assigned_ = ids.assign(history, entry_, place_.console, attempt_);
        carried_ = history.unit_id;
    }
    return assigned_;
}

void Admission::require_settled() const {
    if (!unit_.registers || unit_.own_doubts(unit_.units_in_doubt).empty()) {
        return;
    }
    if (const auto doubts = unit_.own_doubts(ledger_.units_in_doubt(attempt_.context.simulated));
        !doubts.empty()) {
        // A refusal would say that nothing was burned.
        throw still_in_doubt(attempt_.already_programmed ? Outcome::refused : Outcome::unverified,
                             doubts.front());
    }
}

}  // namespace epd
