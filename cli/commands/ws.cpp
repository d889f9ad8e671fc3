// `ws build` and `ws show`, which work on waveform files and need no module.

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "cli/jig.hpp"
#include "core/profile/panel.hpp"
#include "core/system/output_file.hpp"
#include "core/waveform/analysis.hpp"
#include "core/waveform/formats/formats.hpp"
#include "core/waveform/manifest.hpp"
#include "core/waveform/plot.hpp"

namespace epd::cli {
namespace {

/// How to read the waveform file.
struct SubjectOptions {
    OptionSet& set;
    TextOption array{set, array_option};
    ValueOption<const Chip*> chip{
        set, {"chip", "NAME", "the controller, where neither the file nor --panel tells"}, parse_chip};
};

template <typename T>
Json or_null(const std::optional<T>& value) {
    return value ? Json(*value) : Json(nullptr);
}

/// The waveform that the command is about, and what it was read with.
struct Subject {
    InputFiles files;
    WaveformRequest request;
    const Chip* chip = nullptr;
    Waveform waveform;
    Scan scan;
};

Subject load_subject(const PathOption& file, const SubjectOptions& options, const GlobalOptions& globals,
                     Reply& reply) {
    Subject subject{.files = reply.input_files()};
    subject.request = {file.get().value(), options.array.get().value_or("")};
    subject.chip = options.chip.get().value_or(nullptr);
    if (const auto name = globals.panel.get()) {
        const Panel panel = load_panel(subject.files, *name);
        if (subject.chip != nullptr && subject.chip != panel.chip) {
            throw invalid(fmt::format("panel {} has an {}, but --chip says {}", panel.name, panel.chip->title,
                                      subject.chip->title),
                          "leave out --chip, or the panel (which EPDFLASH_PANEL may be giving)");
        }
        reply.panel = panel.name;
        subject.chip = panel.chip;
        subject.request.profile_drive = panel.drive;
        subject.request.gates = panel.canvas.height;
    }
    if (subject.chip != nullptr) {
        reply.chip = subject.chip->name;
        subject.waveform = load_waveform(subject.files, *subject.chip, subject.request);
    } else {
        IdentifiedWaveform found = identify_waveform(subject.files, subject.request);
        subject.chip = found.chip;
        subject.waveform = std::move(found.waveform);
        reply.chip = subject.chip->name;
    }
    subject.scan = {subject.request.gates, subject.request.profile_drive};
    return subject;
}

void add_given_modes(const ModeOptions& modes, Subject& subject, Reply& reply) {
    if (subject.chip->has(Feature::display_modes)) {
        modes.add_to(subject.waveform, *subject.chip);
    } else if (modes.mode2_sets.given() || modes.ping_pong.given()) {
        reply.warn(fmt::format("{} has no display-mode bits, so --mode2-sets and --ping-pong are ignored",
                               subject.chip->title));
    }
}

void describe_file(const Subject& subject, const Analysis& analysis, Reply& reply) {
    const Waveform& waveform = subject.waveform;
    const bool is_image = waveform.kind == Waveform::Kind::image;
    const std::string in_use =
        fmt::format(", {} of {} sets in use", analysis.sets.size(), subject.chip->waveform.sets);
    reply.add({"kind", is_image ? "image" : "set", "Waveform",
               fmt::format("{} {} of {} bytes{}", subject.chip->title, is_image ? "image" : "set",
                           waveform.bytes.size(), is_image ? in_use : "")});
    reply.add({"size", static_cast<std::int64_t>(waveform.bytes.size())});
    reply.add({"sha256", sha256(waveform.bytes), "SHA-256", sha256(waveform.bytes)});
    if (const auto sets = waveform.modes.mode_2_sets) {
        reply.add({"mode2_sets", *sets == 0 ? "" : set_list(*sets), "Mode 2 sets", set_list(*sets)});
    }
    if (const auto ping_pong = waveform.modes.ping_pong) {
        const std::string name(to_string(*ping_pong));
        reply.add({"ping_pong", name, "Ping-pong", name});
    }
    reply.add({"notes", waveform.notes});
    for (const std::string& note : waveform.notes) {
        reply.say(fmt::format("{:<18} {}", "Note", note));
    }
    for (const std::string& warning : lint(*subject.chip, waveform)) {
        reply.warn(warning);
    }
}

Json range_json(const std::optional<TemperatureRange>& range) {
    return {{"above_c", range ? Json(range->above.celsius()) : Json(nullptr)},
            {"up_to_c", range ? Json(range->up_to.celsius()) : Json(nullptr)}};
}

Json set_json(const SetAnalysis& set) {
    Json json{{"index", set.index}};
    json.update(range_json(set.range));
    if (set.mode) {
        json["display_mode"] = set.mode == DisplayMode::full ? 1 : 2;
    }
    json["frames"] = set.lut.frames();
    json["frame_rate_hz"] = set.refresh ? Json(set.refresh->frame_rate_hz) : Json(nullptr);
    json["refresh_s"] = set.refresh ? Json(set.refresh->seconds) : Json(nullptr);
    json["refresh_estimated"] = set.refresh && set.refresh->estimated;
    for (const DriveSetting& setting : set.settings) {
        const std::string key(setting.key);
        if (setting.is_voltage()) {
            json[key + "_volts"] = setting.volts ? Json(setting.volts->volts()) : Json(nullptr);
        }
        json[setting.is_voltage() ? key + "_code" : key] = setting.code;
    }
    json["bytes"] = to_hex(set.bytes);
    return json;
}

void describe_sets(const Analysis& analysis, Reply& reply) {
    Json& sets = reply.result()["sets"] = Json::array();
    std::vector<std::vector<std::string>> rows{{"SET", "ABOVE", "UP TO", "FRAMES", "REFRESH"}};
    for (const SetAnalysis& set : analysis.sets) {
        sets.push_back(set_json(set));
        rows.push_back({std::to_string(set.index), set.range ? to_string(set.range->above) : "-",
                        set.range ? to_string(set.range->up_to) : "-", std::to_string(set.lut.frames()),
                        to_string(set.refresh)});
        const auto add_cell = [&](std::string_view title, const std::string& text) {
            rows.back().push_back(text);
            if (rows.front().size() < rows.back().size()) {
                rows.front().emplace_back(title);
            }
        };
        for (const DriveSetting& setting : set.settings) {
            if (setting.is_voltage()) {
                add_cell(setting.title, setting.text);
            }
        }
        if (set.mode) {
            add_cell("MODE", set.mode == DisplayMode::full ? "1" : "2");
        }
    }
    if (!analysis.sets.empty()) {
        reply.say("");
        reply.say_table(rows);
    }
    if (std::ranges::any_of(analysis.sets,
                            [](const SetAnalysis& set) { return set.refresh && set.refresh->estimated; })) {
        reply.say("Refresh times are estimates: the datasheet has no table of its frame-rate codes.");
    }
}

Json coverage_json(const std::vector<CoverageSpan>& spans) {
    Json coverage = Json::array();
    for (const CoverageSpan& span : spans) {
        coverage.push_back(range_json(span.range));
        coverage.back()["set"] = or_null(span.set);
    }
    return coverage;
}

void describe_selection(const Subject& subject, const Analysis& analysis, Temperature at, Reply& reply) {
    const auto chosen = [&](DisplayMode mode) {
        return choose_set(*subject.chip, subject.waveform.bytes, subject.waveform.modes, mode,
                          subject.chip->held(at));
    };
    const auto set = chosen(DisplayMode::full);
    reply.say("");
    reply.say(set ? fmt::format("{} selects set {}.", to_string(at), *set)
                  : fmt::format("{} selects no set, so the panel does not update.", to_string(at)));
    reply.result()["at_c"] = at.celsius();
    reply.result()["selected_set"] = or_null(set);
    if (!analysis.mode_2_coverage.empty()) {
        const auto partial = chosen(DisplayMode::partial);
        reply.say(fmt::format("In display mode 2, it selects {}.",
                              partial ? name_sets(bit_of_set(*partial)) : "no set"));
        reply.result()["selected_mode2_set"] = or_null(partial);
    }
}

void describe_comparison(const Subject& subject, const Path& path, const Waveform& other, Reply& reply) {
    const std::vector<std::string> differences = compare(*subject.chip, subject.waveform, other);
    reply.add({"identical", differences.empty()});
    reply.add({"differences", differences});
    reply.say("");
    reply.say(differences.empty() ? fmt::format("The same as {}.", path.string())
                                  : fmt::format("Differences, with {} as what is expected:", path.string()));
    for (const std::string& difference : differences) {
        reply.say("  " + difference);
    }
}

struct WsBuildCommand : Command {
    WsBuildCommand()
        : Command({.name = "ws build",
                   .summary = "Build a waveform OTP image from a bank",
                   .examples = {"ws build bank.toml --output image.bin",
                                "ws build bank.toml --output image.hex"}}) {}

    PathOption file{*this,
                    {"file", "FILE", "a bank, or an image to convert", OptionKind::argument, FileUse::input}};
    PathOption output{*this,
                      {.name = "output",
                       .value = "FILE",
                       .help = "where the image goes: binary, or Intel HEX when the name ends in .hex",
                       .file = FileUse::output}};
    SubjectOptions reading{*this};

    void run(const GlobalOptions& globals, Reply& reply) const override;
};

struct WsShowCommand : Command {
    WsShowCommand()
        : Command({.name = "ws show",
                   .summary = "Decode, check, plot or compare a waveform",
                   .examples = {"ws show bank.toml --at 23 --svg bank.svg",
                                "ws show golden.bin --manifest cloned.toml",
                                "ws show driver.c --array lut_full --panel gdeh0213b72"}}) {}

    PathOption file{
        *this, {"file", "FILE", "a bank, an image, a set or a LUT", OptionKind::argument, FileUse::input}};
    CelsiusOption temperature{*this, {"at", "CELSIUS", "say which set this temperature selects"}};
    PathOption svg_file{*this,
                        {.name = "svg",
                         .value = "FILE",
                         .help = "plot the waveforms and the temperature coverage",
                         .file = FileUse::output}};
    PathOption manifest_file{*this,
                             {.name = "manifest",
                              .value = "FILE",
                              .help = "write a bank that builds back to the same bytes and modes",
                              .file = FileUse::output}};
    PathOption compare_with{*this,
                            {.name = "compare",
                             .value = "FILE",
                             .help = "list what differs from this waveform",
                             .file = FileUse::input}};
    ModeOptions modes{*this};
    SubjectOptions reading{*this};

    void run(const GlobalOptions& globals, Reply& reply) const override;
};

void WsShowCommand::run(const GlobalOptions& globals, Reply& reply) const {
    const auto at = temperature.get();
    Subject subject = load_subject(file, reading, globals, reply);
    add_given_modes(modes, subject, reply);
    const Chip& chip = *subject.chip;
    if (at) {
        require_image(chip, subject.waveform, subject.request.file);
    }
    const auto other_path = compare_with.get();
    const Waveform other =
        other_path ? load_waveform(subject.files, chip,
                                   {*other_path, "", subject.request.profile_drive, subject.request.gates})
                   : Waveform{};
    const auto svg = svg_file.get();
    const auto manifest = manifest_file.get();

    const Analysis analysis = analyse(chip, subject.waveform, subject.scan);
    describe_file(subject, analysis, reply);
    describe_sets(analysis, reply);
    if (chip.waveform.mode_2_groups > 0 && !subject.waveform.modes.mode_2_sets) {
        reply.say("The display modes are guessed from the sets' shapes. To state them, give --mode2-sets.");
    }
    reply.result()["coverage"] = coverage_json(analysis.coverage);
    if (!analysis.mode_2_coverage.empty()) {
        reply.result()["mode2_coverage"] = coverage_json(analysis.mode_2_coverage);
    }
    if (at) {
        describe_selection(subject, analysis, *at, reply);
    }
    if (other_path) {
        describe_comparison(subject, *other_path, other, reply);
    }
    if (svg || manifest) {
        reply.say("");
    }
    if (svg) {
        write_file(*svg, plot(analysis, at));
        reply.add({"svg", svg->string(), "Plot", svg->string()});
    }
    if (manifest) {
        write_file(*manifest, to_manifest(chip, subject.waveform, subject.scan));
        reply.add({"manifest", manifest->string(), "Manifest", manifest->string()});
    }
}

void WsBuildCommand::run(const GlobalOptions& globals, Reply& reply) const {
    if (!output.given()) {
        throw invalid("--output is missing", "give --output FILE for the image");
    }
    const Subject subject = load_subject(file, reading, globals, reply);
    require_image(*subject.chip, subject.waveform, subject.request.file);
    const Path path = output.get().value();
    formats::check_image_name(path);

    describe_file(subject, analyse(*subject.chip, subject.waveform), reply);
    formats::write_image(path, subject.waveform.bytes);
    if (const auto warning =
            lost_modes_warning(*subject.chip, subject.waveform.bytes, subject.waveform.modes)) {
        reply.warn(*warning);
    }
    reply.add(
        {"output", path.string(), "Written",
         fmt::format("{} ({})", path.string(), formats::is_hex_image_name(path) ? "Intel HEX" : "binary")});
}

}  // namespace

std::unique_ptr<Command> ws_build_command() {
    return std::make_unique<WsBuildCommand>();
}

std::unique_ptr<Command> ws_show_command() {
    return std::make_unique<WsShowCommand>();
}

}  // namespace epd::cli
