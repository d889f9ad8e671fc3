#pragma once

#include <string>

#include "cli/command.hpp"
#include "core/operations/operation.hpp"
#include "core/operations/step.hpp"

// The commands that work on one module. Each makes an Operation, and so can also be a step of a job.

namespace epd::cli {

struct LutOptions;
struct ModeOptions;

/// What an operation is made from, beside the command's options.
struct Request {
    const Setup& setup;
    InputFiles& files;
    /// Whether a job gives each unit a user ID of its own.
    bool id_from_job = false;
    /// Whether the whole job is run with --resume.
    bool job_resumes = false;
};

/// The options of a step that its job may fill in from other steps.
struct WaveformUse {
    /// Of a command that drives the panel.
    LutOptions* lut = nullptr;
    bool senses_vcom = false;
    /// Of the command that burns the bank.
    ModeOptions* burned_modes = nullptr;
};

class ModuleCommand : public Command {
public:
    explicit ModuleCommand(CommandInfo info);

    /// On the module in one socket. Throws the unit's Error if it does not pass.
    void run(const GlobalOptions& globals, Reply& reply) const override;

    [[nodiscard]] Step make_step(const Request& request) const;
    [[nodiscard]] virtual WaveformUse waveform_use() { return {}; }

private:
    [[nodiscard]] virtual Operation operation(const Request& request) const = 0;
    /// Adds what the options say beyond the operation.
    virtual void complete(Step& /*step*/) const {}
    [[nodiscard]] virtual std::string unit_label() const { return ""; }

    /// Every job checks the chip, so every step can say not to refuse it.
    FlagOption force_chip_{
        *this, "force-chip",
        "only warn if the chip is not the profile's; in a job, this counts for every step"};
};

/// A unit's label. It belongs to a unit, never to a job.
struct LabelOption : ValueOption<std::string> {
    LabelOption(OptionSet& set, std::string_view help);
};

class BurningCommand : public ModuleCommand {
public:
    explicit BurningCommand(CommandInfo info);

protected:
    [[nodiscard]] BurnOptions burn_options(const Request& request) const;

private:
    void complete(Step& step) const override;
    [[nodiscard]] std::string unit_label() const override { return unit_.get().value_or(""); }

    FlagOption dry_run_{*this, "dry-run", "read the module and print the plan; VPP never goes on"};
    FlagOption yes_{*this, "yes", "burn without asking"};
    FlagOption resume_{*this, "resume", "this unit's burn was cut short: finish it"};
    LabelOption unit_{*this, "the unit's label, for the ledger"};
    FlagOption assume_blank_{
        *this, "assume-blank",
        "burn where the OTP cannot be read; the result is unverified, unless a CRC verifies it"};
};

}  // namespace epd::cli
