// The commands that say what there is, and touch no module: adapters, panels, and the program's own manual.

#include <array>
#include <memory>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/commands/all.hpp"
#include "cli/jig.hpp"
#include "cli/manual/manual.hpp"
#include "core/system/output_file.hpp"
#include "transports/usb/adapters.hpp"

namespace epd::cli {
namespace {

void list_attached(std::optional<UsbId> own_id, Reply& reply) {
    Json& adapters = reply.result()["adapters"] = Json::array();
    std::vector<std::vector<std::string>> rows{
        {"PORT", "ADAPTER", "USB ID", "SERIAL", "CHANNELS", "ID_PATH", "STATE"}};
    for (const usb::AdapterInfo& info : usb::list_adapters(own_id)) {
        const std::string id = fmt::format("{:04x}:{:04x}", info.id.vendor, info.id.product);
        const bool usable = info.problem.empty();
        adapters.push_back({{"adapter", adapter_names.at(static_cast<std::size_t>(info.kind))},
                            {"model", info.model},
                            {"usb_id", id},
                            {"port", info.port},
                            {"id_path", info.id_path.empty() ? Json(nullptr) : Json(info.id_path)},
                            {"serial", info.serial.empty() ? Json(nullptr) : Json(info.serial)},
                            {"channels", info.channels},
                            {"problem", usable ? Json(nullptr) : Json(info.problem)}});
        rows.push_back({info.port, info.model, id, info.serial.empty() ? "-" : info.serial,
                        std::to_string(info.channels), info.id_path.empty() ? "-" : info.id_path,
                        usable ? "ready" : info.problem});
    }
    if (adapters.empty()) {
        reply.say("No FTDI or CH341 adapter is attached.");
    } else {
        reply.say_table(rows);
    }
}

void list_fixtures(InputFiles& files, Reply& reply) {
    Json& fixtures = reply.result()["fixtures"] = Json::array();
    std::vector<std::vector<std::string>> rows{{"FIXTURE", "WIRING"}};
    for (const std::string_view name : shipped_fixture_names()) {
        const Fixture fixture = load_fixture(files, name);
        fixtures.push_back({{"name", name}, {"description", fixture.description}});
        rows.push_back({std::string(name), fixture.description});
    }
    reply.say_table(rows);
}

struct AdaptersCommand : Command {
    AdaptersCommand()
        : Command({.name = "adapters",
                   .summary = "List the attached USB adapters and the shipped fixtures",
                   .examples = {"adapters"}}) {}

    void run(const GlobalOptions& globals, Reply& reply) const override {
        InputFiles files;
        std::optional<UsbId> own_id;
        if (const auto name = globals.fixture.get()) {
            const Fixture fixture = load_fixture(files, *name);
            warn_of_supply_pins(fixture, reply);
            own_id = fixture.usb_id;
        }
        list_attached(own_id, reply);
        reply.say("");
        list_fixtures(files, reply);
    }
};

std::string size_of(const Panel& panel) {
    const Canvas& canvas = panel.canvas;
    if (panel.chip->has(Feature::segments)) {
        return fmt::format("{} segments", canvas.width);
    }
    return fmt::format("{}x{} {}", canvas.width, canvas.height,
                       colours_names.at(static_cast<std::size_t>(canvas.colours)));
}

std::string waveform_of(const Panel& panel) {
    return !panel.chip->has(Feature::pixels) ? "none" : panel.needs_host_waveform ? "host" : "otp";
}

void list_panels(const std::vector<Panel>& panels, Reply& reply) {
    Json& list = reply.result()["panels"] = Json::array();
    std::vector<std::vector<std::string>> rows{{"PANEL", "CHIP", "SIZE", "WAVEFORM", "DESCRIPTION"}};
    for (const Panel& panel : panels) {
        list.push_back({{"name", panel.name},
                        {"chip", panel.chip->name},
                        {"width", panel.canvas.width},
                        {"height", panel.canvas.height},
                        {"colours", colours_names.at(static_cast<std::size_t>(panel.canvas.colours))},
                        {"waveform", waveform_of(panel)},
                        {"description", panel.description}});
        rows.push_back({panel.name, std::string(panel.chip->title), size_of(panel), waveform_of(panel),
                        panel.description});
    }
    reply.say_table(rows);
}

void list_evidence(std::span<const Chip> chips, Reply& reply) {
    std::vector<std::vector<std::string>> rows{{"EVIDENCE"}};
    for (const Chip& chip : chips) {
        rows[0].emplace_back(chip.title);
    }
    for (const Feature feature : all_features()) {
        auto& row = rows.emplace_back(1, std::string(to_string(feature)));
        for (const Chip& chip : chips) {
            row.emplace_back(chip.has(feature) ? to_string(chip.evidence(feature)) : "-");
            reply.result()["evidence"][std::string(chip.name)][row.front()] =
                to_string(chip.evidence(feature));
        }
    }
    reply.say_table(rows);
    reply.say(
        "\ndatasheet: the chip's datasheet gives it. field: public firmware shows it on real parts.\n"
        "derived: taken from a sibling chip, or inferred. This program has not run on silicon yet.");
}

struct PanelsCommand : Command {
    PanelsCommand()
        : Command({.name = "panels",
                   .summary = "List the panel profiles, and the evidence for each chip's operations",
                   .examples = {"panels", "--panel gdey0213b74 panels"}}) {}

    void run(const GlobalOptions& globals, Reply& reply) const override {
        InputFiles files = reply.input_files();
        // EPDFLASH_PANEL alone should not hide the list.
        const bool one = globals.panel.given_explicitly();
        std::vector<Panel> panels;
        if (one) {
            panels.push_back(panel_from(globals, files, reply));
        } else {
            for (const std::string_view name : shipped_panel_names()) {
                panels.push_back(load_panel(files, name));
            }
        }
        list_panels(panels, reply);
        reply.say("");
        list_evidence(one ? std::span(panels[0].chip, 1) : all_chips(), reply);
    }
};

struct GenerateCommand : Command {
    GenerateCommand()
        : Command({.name = "generate",
                   .summary = "Write the man page, or the completions for a shell",
                   .examples = {"generate bash --output epdflash.bash"}}) {}

    static constexpr std::array<std::string_view, 3> kinds{"man", "bash", "zsh"};
    static constexpr std::array writers{man_page, bash_completion, zsh_completion};

    ChoiceOption<std::size_t> kind{
        *this, {"kind", "man|bash|zsh", "what to write: man, bash or zsh", OptionKind::argument}, kinds};
    PathOption output{*this,
                      {.name = "output",
                       .value = "FILE",
                       .help = "write it there, in place of standard output",
                       .file = FileUse::output}};

    void run(const GlobalOptions& /*globals*/, Reply& reply) const override {
        const std::string text = writers.at(*kind.get())();
        if (const auto path = output.get()) {
            write_file(*path, text);
        } else {
            reply.add({"text", text});
            reply.say(std::string_view(text).substr(0, text.size() - 1));
        }
    }
};

}  // namespace

std::unique_ptr<Command> adapters_command() {
    return std::make_unique<AdaptersCommand>();
}

std::unique_ptr<Command> panels_command() {
    return std::make_unique<PanelsCommand>();
}

std::unique_ptr<Command> generate_command() {
    return std::make_unique<GenerateCommand>();
}

}  // namespace epd::cli
