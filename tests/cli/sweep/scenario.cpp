#include "tests/cli/sweep/scenario.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include <unistd.h>

#include "core/profile/setup.hpp"
#include "core/waveform/load.hpp"
#include "core/waveform/set_vcom.hpp"
#include "tests/cli/modules/modes/two_modes.hpp"
#include "tests/transports/sim/replay.hpp"

namespace epd::sweep {
namespace {

Bytes without_blank_end(Bytes bytes) {
    while (!bytes.empty() && bytes.back() == 0) {
        bytes.pop_back();
    }
    return bytes;
}

Bytes example_image(const std::string& chip) {
    InputFiles files;
    const Panel panel = load_panel(files, chip);
    return without_blank_end(load_image(files, *panel.chip, {.file = test::example_bank(chip)}).bytes);
}

/// A shipped fixture, or a copy of one. "pi4" and "pi5" are those boards, with rpi-hat and a VPP switch.
std::string fixture_for(const std::string& name, bool late) {
    static test::TempDir folder;
    const bool on_pi = name.starts_with("pi");
    if (!late && !on_pi) {
        return name;
    }
    const std::string shipped =
        test::slurp(test::source_dir() / "fixtures" / ((on_pi ? "rpi-hat" : name) + ".toml"));
    return folder.write(name + (late ? "-late.toml" : ".toml"),
                        (late ? "vpp_order = 'late'\n" : "") + shipped + (on_pi ? "vpp = 'GPIO23'\n" : ""));
}

}  // namespace

Otp read_otp(const test::Rig& rig) {
    Otp otp;
    for (const auto& file : std::filesystem::directory_iterator(rig.module())) {
        if (file.path().extension() == ".bin" && file.path().stem() != "panel") {
            if (Bytes bytes = without_blank_end(test::slurp_bytes(file)); !bytes.empty()) {
                otp[file.path().filename()] = std::move(bytes);
            }
        }
    }
    return otp;
}

bool within(const Otp& part, const Otp& whole) {
    return std::ranges::all_of(part, [&](const auto& file) {
        const auto& [name, bytes] = file;
        const auto other = whole.find(name);
        return other != whole.end() && bytes.size() <= other->second.size() &&
               is_subset(bytes, ByteView(other->second).first(bytes.size()));
    });
}

void keep_files_in_memory() {
    if (::access("/dev/shm", W_OK) == 0) {
        ::setenv("TMPDIR", "/dev/shm", 0);
    }
}

Scenario::Scenario(Work work, std::string chip_name, std::string fixture_name, Variant how)
    : chip(std::move(chip_name)),
      fixture(std::move(fixture_name)),
      variant(std::move(how)),
      fixture_argument(fixture_for(fixture, variant.late)) {
    const bool old = chip == "ssd1607" || chip == "ssd1608";
    blind = old && !fixture.ends_with("8080") && !fixture.ends_with("6800");
    // The simulated panel's -1.8 V, in steps of 20 or 25 mV.
    const std::uint8_t code = old ? 90 : 72;
    const test::Words sensing{"program-vcom-otp", "--seconds", "1", "--lut", test::example_set(chip)};
    // Only SSD1607 marks a default slot as used.
    const auto marked = [&](std::uint8_t flag) { return old ? Otp{{"options.bin", {flag}}} : Otp{}; };

    switch (work) {
    case Work::waveform:
        command = {"program-ws-otp", test::example_bank(chip)};
        selected = marked(0x10);
        wanted = {{"waveform.bin", example_image(chip)}};
        break;
    case Work::sensed_waveform:
        command = {"program-ws-otp", test::example_bank(chip), "--vcom", "sensed", "--seconds", "1"};
        wanted = {{"waveform.bin", example_image(chip)}};
        for (std::size_t set = 0; set < 3; ++set) {
            wanted["waveform.bin"].at(set * test::otp_map_of(chip).set_size +
                                      vcom_offset(chip_named(chip)).value()) = code;
        }
        break;
    case Work::two_mode_waveform:
        command = {"program-ws-otp", test::two_mode_bank(chip)};
        // Sets 8 to 10, and ping-pong in the last byte of the mode bits.
        selected = {
            {"options.bin", chip == "ssd1675a" ? Bytes{0, 0, 0x07, 0, 0x40} : Bytes{0, 0, 0x07, 0, 0, 0x40}}};
        wanted = {{"waveform.bin", without_blank_end(test::two_mode_image(chip))}};
        if (chip == "ssd1680") {
            command.insert(command.end(), {"--vcom", "sensed", "--seconds", "1"});
            wanted = {{"waveform.bin", without_blank_end(test::two_mode_image(code, code + 8))}};
        }
        break;
    case Work::spare_waveform:
        command = {"program-ws-otp", test::example_bank(chip), "--spare"};
        before = marked(0x10);
        before["waveform.bin"] = {0x55};
        selected = {{"waveform.bin", {0x55}}, {"options.bin", {0x30}}};
        wanted = {{"waveform-spare.bin", example_image(chip)}};
        break;
    case Work::sensed_vcom:
    case Work::fixed_vcom:
        command = work == Work::sensed_vcom ? sensing : test::Words{"program-vcom-otp", "--volts", "-1.8"};
        selected = marked(0x40);
        wanted = {{"vcom.bin", {code}}};
        break;
    case Work::spare_vcom:
        command = sensing;
        command.emplace_back("--spare");
        before = marked(0x40);
        before["vcom.bin"] = {0x21};
        selected = {{"vcom.bin", {0x21}}, {"options.bin", {low_byte(old ? 0xC0 : 0x80)}}};
        wanted = {{"vcom.bin", {0x21, code}}};
        break;
    case Work::finished_vcom:
        // Within the limits, and not what sensing would give.
        command = sensing;
        before = marked(0x40);
        before["vcom.bin"] = {0x21};
        selected = before;
        break;
    case Work::user_id:
        // SSD1607 has no ID, and the same burn gives it a version.
        command = {"program-user-id", old ? "--waveform-version" : "--text", old ? "B" : "L7000003"};
        wanted = old ? marked(0x0B) : Otp{{"user-id.bin", {'L', '7', '0', '0', '0', '0', '0', '3'}}};
        break;
    case Work::init_code:
        command = {"program-init-otp", "--hex", "A1B2C3D4"};
        wanted = {{"init-code.bin", {0xA1, 0xB2, 0xC3, 0xD4}}};
        break;
    }
    wanted.insert(selected.begin(), selected.end());
    command.insert(command.end(), {"--yes", "--json", "--ledger", "ledger"});
    if (blind) {
        command.emplace_back("--assume-blank");
    }
}

std::unique_ptr<test::Rig> Scenario::rig(const Otp& otp) const {
    auto made = std::make_unique<test::Rig>(test::RigSpec{.panel = chip,
                                                          .fixture = fixture_argument,
                                                          .traits = variant.traits,
                                                          .board = fixture == "pi5" ? "pi5 miso" : ""});
    // BUSY then lasts 20 ms at most, which leaves out only more of the same polls.
    made->bench().site().module.speed = 100;
    std::filesystem::create_directories(made->module());
    for (const auto& [name, bytes] : otp) {
        std::ofstream(made->module() / name, std::ios::binary) << std::string(bytes.begin(), bytes.end());
    }
    return made;
}

}  // namespace epd::sweep
