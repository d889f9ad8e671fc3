#include "core/operations/program_user_id.hpp"

#include <fmt/core.h>

#include "core/operations/findings.hpp"
#include "core/otp/burn/burn.hpp"
#include "core/otp/pair.hpp"
#include "core/otp/user_id.hpp"

namespace epd {
namespace {

constexpr std::string_view no_table = "only the first burn of its VCOM table is sent";

class ProgramId {
public:
    ProgramId(const Setup& setup, const ProgramIdOptions& options)
        : burn_(options.burn),
          id_from_job_(options.id_from_job),
          goal_{.user_id = options.user_id, .version = options.version, .mode_2_sets = options.mode_2_sets} {
        const bool sets_id = options.user_id || options.id_from_job;
        const bool sets_modes = options.mode_2_sets || options.ping_pong;
        feature_ = sets_id      ? Feature::user_id
                   : sets_modes ? Feature::display_modes
                                : Feature::waveform_version;
        if (sets_modes) {
            setup.require(Feature::display_modes);
        }
        blind_ = require_burn(setup, feature_, burn_);
        if (options.version) {
            check_version(setup.chip(), *options.version);
        } else if (!sets_id && !sets_modes) {
            throw invalid("there is nothing to burn", "give the ID with --text or --hex");
        }
        if (options.ping_pong) {
            goal_.ping_pong = ping_pong_mask(setup.chip(), *options.ping_pong);
        }
    }

    Plan plan(Unit& unit) const {
        unit.otp.confirm_chip();
        if (blind_) {
            Plan text{true, {"burn waveform version " + to_hex(*goal_.version), std::string(blind_warning)}};
            add_evidence(text, unit, feature_, no_table);
            return text;
        }
        const Registers present = unit.otp.known_registers();
        const History history = history_of(unit, Field::options, present.burned_together(), burn_.resume);
        const auto plan = decide(unit, present, history);
        if (!plan) {
            return {false, {"the OTP already holds this"}};
        }
        const Registers wanted = registers_after(*plan, present);
        note_registers(unit, wanted);
        if (const WaveformLayout& layout = unit.chip().waveform;
            goal_.mode_2_sets && layout.mode_2_groups > 0) {
            const auto& planned = unit.job.planned_waveform;
            if (const auto image =
                    planned ? planned : unit.otp.waveform().ask_part(0, layout.image_size())()) {
                check_layouts(unit, *image, wanted);
            }
        }
        Plan text{.burns = true};
        if (wanted.user_id != present.user_id) {
            warn_of_duplicate(unit, history, wanted.user_id);
            text.lines.push_back(fmt::format(
                "{} user ID {}", is_blank(present.user_id) ? "burn" : "finish the cut-short burn of",
                describe_id(wanted.user_id)));
        }
        if (wanted.options != present.options) {
            text.lines.push_back(fmt::format("burn the options (register 0x37) from {} to {}",
                                             to_hex(present.options, " "), to_hex(wanted.options, " ")));
        }
        add_evidence(text, unit, feature_, no_table);
        return text;
    }

    void run(Unit& unit) const {
        unit.otp.confirm_chip();
        if (blind_) {
            unit.module.wake();
            burn_blind(unit, plan_blind_options(*goal_.version));
        }
        const Registers found = unit.otp.wake_and_ask_registers()();
        const History history = history_of(unit, Field::options, found.burned_together(), burn_.resume);
        if (const auto plan = decide(unit, found, history)) {
            burn(unit, *plan);
        }
        settle(unit, history, found.burned_together(), unit.otp.known_registers().burned_together());
    }

private:
    static void note_registers(Unit& unit, const Registers& registers) {
        if (!registers.user_id.empty()) {
            note_user_id(unit, registers.user_id);
        }
        note_options(unit, registers);
    }

    /// The result shows what was read back, and never what was only meant.
    static void burn(Unit& unit, const Burn& plan) {
        const auto note_as_read = [&] {
            note_registers(unit, registers_in(unit.recorder.attempt().otp_after).value());
        };
        try {
            burn_registers(unit, plan);
        } catch (const Error& error) {
            note_as_read();
            if (error.outcome() == Outcome::unverified && unit.chip().has(Feature::user_id)) {
                unit.recorder.note({"user_id"});
                unit.recorder.note({"user_id_text"});
            }
            throw;
        }
        note_as_read();
    }

    /// A job reserves an ID that is a unit's own, or refuses the unit. Scripts may burn one ID many times.
    void warn_of_duplicate(Unit& unit, const History& history, const Bytes& id) const {
        if (id_from_job_) {
            return;
        }
        const bool finishes = !history.resumed.empty() || !history.id_suspects().empty();
        if (const auto conflict =
                unit.job.burn_log->id_conflict(id, finishes ? IdUse::finishes : IdUse::burns)) {
            unit.recorder.warn(
                fmt::format("{}; this burn would put it on a second module", conflict->what()));
        }
    }

    static Registers registers_after(const Burn& plan, const Registers& before) {
        const ByteView wanted = plan.wanted();
        const std::size_t size = before.options.size();
        return {to_bytes(wanted.first(size)), before.vcom, to_bytes(wanted.subspan(size))};
    }

    std::optional<Burn> decide(Unit& unit, const Registers& present, const History& history) const {
        note_registers(unit, present);
        OptionsGoal goal = goal_;
        goal.modes_go_with_waveform = unit.job.planned_modes.stated();
        if (id_from_job_) {
            goal.user_id = unit.job.assign_id(history);
        }
        return plan_options(unit.chip(), present, goal, history);
    }

    BurnOptions burn_;
    bool id_from_job_;
    OptionsGoal goal_;
    Feature feature_ = Feature::user_id;
    bool blind_ = false;
};

class ProgramInitCode {
public:
    ProgramInitCode(const Setup& setup, const Bytes& code, const BurnOptions& options)
        : code_(code), burn_(options) {
        static_cast<void>(require_burn(setup, Feature::init_code, options));
        if (code.size() != init_code_size || is_blank(code)) {
            throw invalid(fmt::format("{} is not an initial code", to_hex(code)),
                          "give exactly 4 bytes in hex, not all zero");
        }
    }

    Plan plan(Unit& unit) const {
        const Bytes present = look(unit);
        if (!plan_init_code(present, code_, history_of(unit, Field::init_code, present, burn_.resume))) {
            return {false, {"the OTP already holds this initial code"}};
        }
        Plan text{
            true,
            {fmt::format("burn initial code {}, whose meaning the datasheet does not give", to_hex(code_))}};
        add_evidence(text, unit, Feature::init_code, no_table);
        return text;
    }

    void run(Unit& unit) const {
        const Bytes found = look(unit);
        const History history = history_of(unit, Field::init_code, found, burn_.resume);
        if (const auto plan = plan_init_code(found, code_, history)) {
            burn_registers(unit, *plan);
        }
        settle(unit, history, found, code_);
    }

private:
    Bytes look(Unit& unit) const {
        unit.recorder.note({"init_code", to_hex(code_), "Initial code", to_hex(code_)});
        unit.otp.confirm_chip();
        unit.module.wake();
        return unit.otp.read_init_code();
    }

    Bytes code_;
    BurnOptions burn_;
};

/// The second chip of a pair gets the display modes alone, since it searches its own sets by them.
Operation with_second_chip(Operation first, const DisplayModes& modes, bool resume) {
    const auto decide = [modes](Unit& unit) {
        return plan_modes(unit.chip(), unit.otp.known_registers(), modes, any_set);
    };
    Operation both = first;
    both.plan = [plan_first = first.plan, decide](Unit& unit) {
        Plan text = plan_first(unit);
        on_second_chip(unit, [&] {
            const bool burns = decide(unit).has_value();
            text = pair_plan(
                text,
                {burns, {burns ? "burn the display modes alone" : "the OTP already has the display modes"}});
        });
        return text;
    };
    both.run = [run_first = std::move(first.run), decide, resume](Unit& unit) {
        burn_each_chip(
            unit, [&] { run_first(unit); }, [&] { burn_modes(unit, decide(unit), resume); });
    };
    return both;
}

}  // namespace

void check_version(const Chip& chip, const Bytes& version) {
    const OptionsLayout& layout = chip.options;
    if (version.size() != layout.version_size || (version[0] & ~layout.version_mask) != 0) {
        throw invalid(fmt::format("{} is not a waveform version of {}", to_hex(version), chip.title),
                      layout.version_size == 1
                          ? "give 00 to 0F"
                          : fmt::format("give exactly {} bytes in hex", layout.version_size));
    }
}

Operation program_user_id(const Setup& setup, const ProgramIdOptions& options) {
    Operation operation = burning_operation(ProgramId(setup, options), {Field::options});
    if (const DisplayModes modes{options.mode_2_sets, options.ping_pong};
        setup.panel().chips > 1 && modes.stated()) {
        return with_second_chip(std::move(operation), modes, options.burn.resume);
    }
    return operation;
}

Operation program_init_code(const Setup& setup, const Bytes& code, const BurnOptions& options) {
    return burning_operation(ProgramInitCode(setup, code, options), {Field::init_code});
}

}  // namespace epd
