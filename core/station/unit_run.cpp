#include "core/station/unit_run.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/otp/same_module.hpp"
#include "core/otp/unit.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

class UnitRun {
public:
    UnitRun(const SocketContext& place, std::span<const Step> steps, const UnitServices& services,
            Attempt& attempt)
        : place_(place),
          steps_(steps),
          services_(services),
          attempt_(attempt),
          link_(place.bus, place.setup, place.console, place.interruption),
          unit_(link_, place.socket, attempt,
                {.burn_log = services.burn_log, .assign_id = services.assign_id, .ask = services.ask}) {
        for (const Step& step : steps) {
            results_.push_back({.name = step.name});
        }
    }

    void run() {
        try {
            if (!place_.setup.has_busy() && place_.setup.chip().has(Feature::pixels)) {
                place_.console.warn(
                    "the fixture has no BUSY wire, so each step is given its worst known time, and is not "
                    "seen to end");
            }
            unit_.module.power_on();
            meet();
            plan_and_confirm();
            carry_out();
        } catch (const std::exception& exception) {
            attempt_.error = link_.chip_state().explain(to_error(exception));
            results_[current_].error = attempt_.error;
            end_step(current_);
        }
        try {
            unit_.module.power_off(attempt_.error.has_value());
        } catch (const VppLeftOn& left_on) {
            add_vpp_left_on(attempt_, left_on);
        } catch (const std::exception& exception) {
            add_error(attempt_, to_error(exception));
        }
    }

private:
    template <typename Work>
    void in_step(std::size_t index, Work work) {
        const Duration start = place_.bus.clock().now();
        current_ = index;
        unit_.recorder.turn_to(results_[index]);
        const auto account = [&] {
            results_[index].duration +=
                std::chrono::round<std::chrono::milliseconds>(place_.bus.clock().now() - start);
        };
        try {
            work(steps_[index]);
            unit_.module.stop_booster();
            place_.bus.sync();
            link_.check_interruption();
        } catch (...) {
            account();
            throw;
        }
        account();
    }

    void end_step(std::size_t index) {
        attempt_.steps.push_back(results_[index]);
        if (services_.step_ended) {
            services_.step_ended(results_[index]);
        }
    }

    [[nodiscard]] bool can_burn_from(std::size_t index) const {
        return std::ranges::any_of(steps_.subspan(index), &Step::can_burn);
    }

    void meet() {
        if (std::ranges::any_of(steps_, &Step::force_chip)) {
            unit_.otp.allow_other_chip();
        }
        if (!services_.recognise) {
            return;
        }
        if (place_.setup.shows_registers()) {
            unit_.otp.on_meeting(services_.recognise);
        } else {
            services_.recognise(std::nullopt);
        }
        // Planning does this first of all. It reads the registers too.
        if (!can_burn_from(0)) {
            in_step(0, [&](const Step& /*step*/) { unit_.otp.check_chip(); });
        }
    }

    void plan_and_confirm() {
        std::vector<std::string> lines;
        bool burns = false;
        bool must_ask = false;
        for (std::size_t i = 0; i < steps_.size(); ++i) {
            if (!steps_[i].can_burn()) {
                continue;
            }
            place_.console.starting("planning");
            in_step(i, [&](const Step& step) {
                unit_.recorder.note({"burned", false});
                unit_.recorder.note({"dry_run", step.dry_run});
                unit_.recorder.note({"vpp_order", std::string(vpp_order_names.at(static_cast<std::size_t>(
                                                      place_.setup.fixture().vpp_order)))});
                const Plan plan = step.operation.plan(unit_);
                const bool is_result = step.dry_run || !plan.burns;
                unit_.recorder.note({"plan", plan.lines, is_result ? "Plan" : "",
                                     fmt::format("{}", fmt::join(plan.lines, "\n"))});
                if (!is_result) {
                    lines.insert(lines.end(), plan.lines.begin(), plan.lines.end());
                    must_ask = must_ask || !step.confirmed;
                }
                burns = burns || plan.burns;
            });
        }
        attempt_.already_programmed = can_burn_from(0) && !burns;
        if (can_burn_from(0) && services_.planned) {
            services_.planned(burns);
        }
        if (!lines.empty()) {
            place_.console.show_plan(lines);
        }
        if (must_ask) {
            ask();
        }
    }

    void ask() {
        const OperatorConsole::Consent consent = place_.console.confirm();
        link_.check_interruption();
        if (consent != OperatorConsole::Consent::given) {
            throw not_confirmed(consent);
        }
        has_waited_ = true;
    }

    /// The values of that type which the steps have given to a finding, in their order.
    template <typename Type>
    [[nodiscard]] std::vector<Type> values_of(std::string_view key) const {
        std::vector<Type> values;
        for (const StepResult& result : results_) {
            const auto found = std::ranges::find(result.findings, key, &Finding::key);
            if (found != result.findings.end() && std::holds_alternative<Type>(found->value)) {
                values.push_back(std::get<Type>(found->value));
            }
        }
        return values;
    }

    [[nodiscard]] bool has_burned() const { return std::ranges::count(values_of<bool>("burned"), true) > 0; }

    void check_module_if_waited() {
        if (std::exchange(has_waited_, false)) {
            const std::vector<std::string> crcs = values_of<std::string>("crc");
            require_same_module(unit_,
                                {.is_programmed = had_waveform_,
                                 .crc = crcs.empty() ? std::nullopt : std::optional{parse_hex(crcs.back())}},
                                has_burned());
        }
    }

    void run_step(const Step& step, bool is_last) {
        if (&step == steps_.data() && std::ranges::any_of(steps_, &Step::waits)) {
            had_waveform_ = look_at_waveform(unit_);
        }
        // One wait may follow another with the module as it is, such as asleep for a meter.
        if (!step.waits()) {
            check_module_if_waited();
        }
        step.operation.run(unit_);
        const bool waited_for_vpp = is_bench_supply(place_.setup.fixture().vpp) && step.can_burn();
        // The verdict of a burn has checked all that the burn's own step saw.
        has_waited_ = step.waits() || (waited_for_vpp && &step != steps_.data() && has_burned());
        if (is_last) {
            check_module_if_waited();
        }
    }

    void carry_out() {
        bool after_dry_run = false;
        for (std::size_t i = 0; i < steps_.size(); ++i) {
            after_dry_run = after_dry_run || steps_[i].dry_run;
            // What follows a burn that was only planned would find a module that the job does not expect.
            if (after_dry_run && !steps_[i].can_burn()) {
                continue;
            }
            if (!steps_[i].dry_run) {
                place_.console.starting(steps_[i].name);
                in_step(i, [&](const Step& step) { run_step(step, i + 1 == steps_.size()); });
                if (steps_[i].can_burn() && !can_burn_from(i + 1) && services_.burned) {
                    services_.burned();
                }
            }
            end_step(i);
        }
    }

    const SocketContext& place_;
    std::span<const Step> steps_;
    const UnitServices& services_;
    Attempt& attempt_;
    Link link_;
    Unit unit_;
    std::vector<StepResult> results_;
    std::size_t current_ = 0;
    /// For a person or a program, since the module was last seen.
    bool has_waited_ = false;
    bool had_waveform_ = false;
};

}  // namespace

void run_unit(const SocketContext& place, std::span<const Step> steps, const UnitServices& services,
              Attempt& attempt) {
    UnitRun(place, steps, services, attempt).run();
}

void add_error(Attempt& attempt, const Error& error) {
    if (worse(attempt.outcome(), error.outcome()) != attempt.outcome()) {
        attempt.error = error;
    }
    if (attempt.error && attempt.vpp_left_on) {
        attempt.error = with_vpp_left_on(*attempt.error, *attempt.vpp_left_on);
    }
}

void add_vpp_left_on(Attempt& attempt, const Error& left_on) {
    attempt.vpp_left_on = left_on;
    add_error(attempt, left_on);
}

}  // namespace epd
