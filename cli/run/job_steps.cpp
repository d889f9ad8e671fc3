#include "cli/run/job_steps.hpp"

#include <algorithm>

#include "cli/commands/options.hpp"
#include "cli/module_command.hpp"
#include "core/station/external/steps.hpp"

namespace epd::cli {
namespace {

ModuleCommand& command_of(const TomlTable& table, const Commands& commands) {
    std::vector<ModuleCommand*> steps;
    std::vector<std::string_view> names;
    for (const auto& command : commands) {
        if (auto* step = dynamic_cast<ModuleCommand*>(command.get())) {
            steps.push_back(step);
            names.push_back(step->info().name);
        }
    }
    // Those are made before this is asked, and are here for the hint on a misspelt name.
    names.insert(names.end(), external_step_names.begin(), external_step_names.end());
    return *steps.at(*table.choice("do", names));
}

std::string key_of(const OptionSpec& spec) {
    std::string key(spec.name);
    std::ranges::replace(key, '-', '_');
    return key;
}

void check_step_keys(const TomlTable& table, const Command& command, const JobSupplies& supplies) {
    std::vector<std::string> keys{"do"};
    for (const OptionSpec& spec : command.specs()) {
        if (spec.is_job_key) {
            keys.push_back(key_of(spec));
        }
    }
    if (supplies.user_id) {
        keys.insert(keys.end(), id_list_keys.begin(), id_list_keys.end());
    }
    table.allow_only({keys.begin(), keys.end()});
}

void give_from(const TomlTable& table, std::string_view key, std::vector<std::string> words, Option& option) {
    option.give(
        {.words = std::move(words), .place = table.place(key), .folder = table.origin().parent_path()});
}

void read_option(const TomlTable& table, Option& option) {
    const OptionSpec& spec = option.spec();
    const std::string key = key_of(spec);
    if (spec.is_required()) {
        table.require(key);
    }
    if (!table.has(key) || (spec.is_flag() && !*table.flag(key))) {
        return;
    }
    if (table.is_array(key) && spec.takes_many()) {
        give_from(table, key, table.list(key), option);
    } else if (table.is_array(key) && option.job_form() == JobForm::list) {
        std::string joined;
        for (const std::string& item : table.list(key)) {
            joined += (joined.empty() ? "" : ",") + item;
        }
        give_from(table, key, {joined}, option);
    } else if (!table.is_text(key) && option.job_form() == JobForm::string) {
        throw table.error(key, "'" + key + "' must be a string", "put it in quotes");
    } else {
        give_from(table, key, {*table.scalar(key)}, option);
    }
}

void read_unless_given(const TomlTable& table, Option& option) {
    if (!option.given()) {
        read_option(table, option);
    }
}

/// Gives the waveform step the modes of the ID step, whose 0x36 burns the same bits.
void add_id_step_modes(const TomlTable& id_step, const Chip& chip, ModeOptions& modes) {
    OptionSet of_id_step;
    ModeOptions theirs{of_id_step};
    for (Option* option : of_id_step.options()) {
        read_option(id_step, *option);
    }
    read_unless_given(id_step, modes.mode2_sets);
    read_unless_given(id_step, modes.ping_pong);
    if (!chip.has(Feature::display_modes)) {
        return;  // each step says so itself
    }
    if (const auto lines = mode_differences(theirs.get(chip), modes.get(chip), any_set); !lines.empty()) {
        throw id_step.error({}, "the program-ws-otp step states other display modes (" + lines.front() + ")",
                            "state them in one step");
    }
}

/// A step that drives the panel with the file that the job burns goes by the modes that it is burned with.
/// `lut` is null for a step that does not drive it.
void add_bank_modes(const JobSupplies& supplies, LutOptions* lut) {
    const auto file = lut != nullptr ? lut->file.get() : std::nullopt;
    const auto bank = supplies.bank_step->path("file");
    if (!file || !bank || file->lexically_normal() != bank->lexically_normal()) {
        return;
    }
    for (const TomlTable* step : {supplies.bank_step, supplies.id_step}) {
        if (step != nullptr) {
            read_unless_given(*step, lut->modes.mode2_sets);
        }
    }
}

}  // namespace

Step step_from_table(const TomlTable& table, const Setup& setup, InputFiles& files,
                     const JobSupplies& supplies, bool resume) {
    const Commands commands = all_commands();
    ModuleCommand& command = command_of(table, commands);
    check_step_keys(table, command, supplies);
    for (Option* option : command.options()) {
        read_option(table, *option);
    }
    const WaveformUse use = command.waveform_use();
    if (const auto bank =
            use.senses_vcom && supplies.bank_comes_later ? supplies.bank_step->text("file") : std::nullopt;
        bank && !use.lut->file.given() && !setup.panel().lut) {
        give_from(table, "do", {*bank}, use.lut->file);
    }
    if (use.burned_modes != nullptr && supplies.id_step != nullptr) {
        add_id_step_modes(*supplies.id_step, setup.chip(), *use.burned_modes);
    } else if (supplies.bank_step != nullptr) {
        add_bank_modes(supplies, use.lut);
    }
    try {
        return command.make_step({setup, files, supplies.user_id, resume});
    } catch (const Error& error) {
        throw std::string_view(error.what()).starts_with(table.origin().string())
            ? error
            : error.at(table.place("do"));
    }
}

}  // namespace epd::cli
