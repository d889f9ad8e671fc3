#include "tests/cli/rig.hpp"

#include <algorithm>
#include <sstream>

#include "core/profile/setup.hpp"
#include "tests/spidev/attach.hpp"

namespace epd::test {

namespace fs = std::filesystem;

Launch program(const TempDir& home, const Words& words) {
    Launch launch{.arguments = {EPDFLASH_PROGRAM},
                  .environment = {{"XDG_STATE_HOME", home.path()},
                                  {"EPDFLASH_PANEL", ""},
                                  {"EPDFLASH_FIXTURE", ""},
                                  {"EPDFLASH_ADAPTER", ""},
                                  {"EPDFLASH_LINE_DB", ""}},
                  .folder = home.path()};
    launch.arguments.insert(launch.arguments.end(), words.begin(), words.end());
    return launch;
}

std::string example_bank(std::string_view chip) {
    return source_dir() / "profiles/waveforms" / (std::string(chip) + "-example.toml");
}

std::string example_set(std::string_view chip) {
    return source_dir() / "profiles/waveforms" / (std::string(chip) + "-example-set.txt");
}

Rig::Rig(RigSpec spec) : spec_(std::move(spec)) {
    InputFiles files;
    const Panel panel = load_panel(files, spec_.panel);
    const Fixture fixture = load_fixture(files, spec_.fixture);
    if (fixture.simulated()) {
        return;
    }
    bench::Site site{
        .module = {.chip = std::string(panel.chip->name),
                   .chips = panel.chips,
                   .strap = panel.chip->speaks(fixture.bus) ? fixture.bus : panel.chip->buses.front(),
                   .glass = panel.canvas,
                   .source_offset = panel.source_offset,
                   .first_width = panel.chips > 1 ? panel.first_width : 0,
                   .wiring = panel.wiring,
                   .faults = spec_.faults,
                   .traits = spec_.traits},
        .bus = std::string(to_string(fixture.bus))};
    if (fixture.pins.cs2) {
        site.pins["cs2"] = fixture.pins.cs2->name;
    }
    if (!fixture.pins.vci && fixture.adapter == Adapter::ftdi) {
        site.pins["vci"] = "";
    }
    on_board_ = fixture.adapter == Adapter::spidev;
    if (on_board_) {
        site.pins = {{"dc", ""}, {"busy", ""}, {"reset", ""}, {"vci", ""}};
        for (const auto& [key, pin] : pins_by_key(fixture.pins)) {
            site.pins[std::string(key)] = (pin.active_low ? "!" : "") + pin.name;
        }
    }
    const auto usual = fixture.adapter == Adapter::ftdi ? bench::Model::ft232h : bench::Model::ch341a;
    bench_.emplace(bench::Device{.model = spec_.model.value_or(usual), .site = site});
}

Launch Rig::launch(const Words& words) const {
    Words all{"--panel", spec_.panel, "--fixture", spec_.fixture};
    if (!bench_) {
        all.insert(all.end(), {"--sim-state", module()});
        for (const std::string& fault : spec_.faults) {
            all.insert(all.end(), {"--sim-fault", fault});
        }
        for (const std::string& trait : spec_.traits) {
            all.insert(all.end(), {"--sim-trait", trait});
        }
    }
    all.insert(all.end(), words.begin(), words.end());
    if (on_board_) {
        return board::attach(*bench_, spec_.board, program(home, all));
    }
    return bench_ ? bench_->attach(program(home, all)) : program(home, all);
}

Ran Rig::run_text(const Words& words, std::string_view input) {
    if (bench_) {
        bench_->clear_results();
    } else {
        fs::remove(module() / "events.log");
    }
    Launch how = launch(words);
    how.input = input;
    Ran ran{test::run(how)};
    UNSCOPED_INFO("exit " << ran.exit_code << "\n" << ran.out << ran.err);
    return ran;
}

Ran Rig::run(const Words& words, std::string_view input) {
    Words all = words;
    all.emplace_back("--json");
    return run_text(all, input);
}

void Rig::set_faults(Words faults) {
    if (bench_) {
        bench_->site().module.faults = faults;
    }
    spec_.faults = std::move(faults);
}

fs::path Rig::module() const {
    return bench_ ? bench_->files().module : home / "module";
}

Bytes Rig::otp(std::string_view file) const {
    return fs::exists(module() / file) ? slurp_bytes(module() / file) : Bytes{};
}

std::map<std::string, std::string> Rig::burned() const {
    std::map<std::string, std::string> files;
    for (const char* file :
         {"waveform.bin", "waveform-tail.bin", "waveform-spare.bin", "waveform-spare-tail.bin", "vcom.bin",
          "options.bin", "user-id.bin", "init-code.bin"}) {
        if (const Bytes bytes = otp(file); !is_blank(bytes)) {
            files[file] = to_hex(bytes);
        }
    }
    return files;
}

Words Rig::events() const {
    if (bench_) {
        return bench_->results().events;
    }
    Words lines;
    std::istringstream log(fs::exists(module() / "events.log") ? slurp(module() / "events.log") : "");
    for (std::string line; std::getline(log, line);) {
        lines.push_back(line);
    }
    return lines;
}

Words Rig::violations() const {
    if (bench_) {
        return bench_->results().violations;
    }
    Words lines = events();
    std::erase_if(lines, [](const std::string& line) { return !line.starts_with("VIOLATION"); });
    return lines;
}

int Rig::count(std::string_view words) const {
    return static_cast<int>(std::ranges::count_if(
        events(), [&](const std::string& event) { return bench::begins_with(event, words); }));
}

bool Rig::vpp_is_on() const {
    return bench_ ? bench_->results().vpp : count("VPP on") > count("VPP off");
}

}  // namespace epd::test
