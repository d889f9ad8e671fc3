#include "cli/run/job_steps.hpp"

#include <algorithm>

#include "cli/commands/options.hpp"
#include "cli/single_unit.hpp"
#include "core/station/external/steps.hpp"

namespace epd::cli {
namespace {

const Command& command_of(const TomlTable& table) {
    std::vector<const Command*> commands;
    std::vector<std::string_view> names;
    for (const Command& command : all_commands()) {
        if (command.operation != nullptr) {
            commands.push_back(&command);
            names.push_back(command.name);
        }
    }
    // Those are made before this is asked, and are here for the hint on a misspelt name.
    names.insert(names.end(), external_step_names.begin(), external_step_names.end());
    return *commands.at(*table.choice("do", names));
}

std::string key_of(const Option& option) {
    std::string key(option.name);
    std::ranges::replace(key, '-', '_');
    return key;
}

void read_option(const TomlTable& table, const Option& option, Arguments& arguments) {
    const std::string key = key_of(option);
    if (option.kind == Option::Kind::argument || option.kind == Option::Kind::argument_list) {
        table.require(key);
    }
    if (!table.has(key) || (option.is_flag() && !*table.flag(key))) {
        return;
    }
    std::vector<std::string> values;
    if (table.is_array(key) && (option.takes_many() || option.value == "LIST")) {
        values = table.list(key);
    } else if (!table.is_text(key) && (option.value == "HEX" || option.value == "ID" ||
                                       option.value == "TEXT" || option.value == "REGEX")) {
        // As a number, 0x1234 would arrive as 4660.
        throw table.error(key, "'" + key + "' must be a string", "put it in quotes");
    } else {
        values = {*table.scalar(key)};
    }
    if (!option.takes_many()) {
        std::string joined;
        for (const std::string& value : values) {
            joined += (joined.empty() ? "" : ",") + value;
        }
        values = {joined};
    }
    arguments.set(option.name, std::move(values), table.place(key));
}

/// Gives the waveform step the modes of the ID step, whose 0x36 burns the same bits.
void add_id_step_modes(const TomlTable& id_step, const Chip& chip, Arguments& arguments) {
    Arguments theirs;
    for (const Option& option : {mode2_sets_option, ping_pong_option}) {
        read_option(id_step, option, theirs);
        if (!arguments.has(option.name)) {
            read_option(id_step, option, arguments);
        }
    }
    if (!chip.has(Feature::display_modes)) {
        return;  // each step says so itself
    }
    if (const auto lines = mode_differences(modes_from(theirs, chip), modes_from(arguments, chip), any_set);
        !lines.empty()) {
        throw id_step.error({}, "the program-ws-otp step states other display modes (" + lines.front() + ")",
                            "state them in one step");
    }
}

/// A step that drives the panel with the file that the job burns goes by the modes that it is burned with.
void add_bank_modes(const JobSupplies& supplies, Arguments& arguments) {
    const auto lut = arguments.path("lut");
    const auto bank = supplies.bank_step->path("file");
    if (!lut || !bank || lut->lexically_normal() != bank->lexically_normal()) {
        return;
    }
    for (const TomlTable* step : {supplies.bank_step, supplies.id_step}) {
        if (step != nullptr && !arguments.has(mode2_sets_option.name)) {
            read_option(*step, mode2_sets_option, arguments);
        }
    }
}

}  // namespace

Step step_from_table(const TomlTable& table, const Setup& setup, InputFiles& files,
                     const JobSupplies& supplies, bool resume) {
    const Command& command = command_of(table);
    std::vector<std::string> keys{"do"};
    std::ranges::transform(command.options, std::back_inserter(keys), key_of);
    // The label belongs to a unit, never to a job.
    std::erase(keys, "unit");
    std::erase(keys, command.runs_with);
    if (supplies.user_id) {
        keys.insert(keys.end(), id_list_keys.begin(), id_list_keys.end());
    }
    table.allow_only({keys.begin(), keys.end()});

    Arguments arguments(table.origin().parent_path());
    for (const Option& option : command.options) {
        read_option(table, option, arguments);
    }
    const bool senses =
        command.name == "vcom-sense" || (command.name == "program-vcom-otp" && !arguments.has("volts"));
    if (const auto bank =
            senses && supplies.bank_comes_later ? supplies.bank_step->text("file") : std::nullopt;
        bank && !arguments.has("lut") && !setup.panel().lut) {
        arguments.set("lut", {*bank}, table.place("do"));
    }
    if (command.name == "program-ws-otp" && supplies.id_step != nullptr) {
        add_id_step_modes(*supplies.id_step, setup.chip(), arguments);
    } else if (supplies.bank_step != nullptr) {
        add_bank_modes(supplies, arguments);
    }
    if (resume) {
        arguments.set("resume", {"true"}, "--resume");
    }
    try {
        return make_step(command, {arguments, setup, files, supplies.user_id});
    } catch (const Error& error) {
        throw std::string_view(error.what()).starts_with(table.origin().string())
            ? error
            : error.at(table.place("do"));
    }
}

}  // namespace epd::cli
