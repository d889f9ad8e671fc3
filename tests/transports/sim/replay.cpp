#include "tests/transports/sim/replay.hpp"

#include <memory>
#include <sstream>
#include <stdexcept>
#include <utility>

#include <stb_image.h>

#include "core/base/ascii.hpp"
#include "core/profile/panel.hpp"
#include "core/system/output_file.hpp"
#include "tests/support/files.hpp"
#include "transports/sim/sim_bus.hpp"

namespace epd::test {
namespace {

using namespace std::chrono_literals;

Panel panel_of(const DriverTrace& trace) {
    InputFiles files;
    return load_panel(files, trace.profile);
}

}  // namespace

Picture expected_picture(const DriverTrace& trace) {
    const Canvas glass = panel_of(trace).canvas;
    Picture picture(glass.width, glass.height);
    const auto put = [&](int x, int y, Ink ink) {
        if (trace.rotation == 90) {
            y = std::exchange(x, glass.width - 1 - y);
        } else if (trace.rotation == 180) {
            x = glass.width - 1 - x;
            y = glass.height - 1 - y;
        }
        if (x + trace.shift < glass.width) {
            picture.set(x + trace.shift, y, ink);
        }
    };
    const bool sideways = trace.rotation == 90;
    put(0, 0, Ink::black);
    put(1, 0, Ink::black);
    put(0, 1, Ink::black);
    put((sideways ? glass.height : glass.width) - 1, (sideways ? glass.width : glass.height) - 1, Ink::black);
    if (glass.colours != Colours::black_white) {
        put(8, 2, Ink::accent);
    }
    return picture;
}

Picture replay(const DriverTrace& trace, const std::filesystem::path& reference_data) {
    const Panel panel = panel_of(trace);
    const std::string chip = to_lower(panel.chip->name);
    const TempDir state;
    seed_waveform(state.path(), chip);
    const auto bus = sim::open_pin_bus({.chip = chip,
                                        .glass = panel.canvas,
                                        .source_offset = panel.source_offset,
                                        .state = state.path(),
                                        .host_chip = chip},
                                       {.write_clock = {4'000'000}});

    // The traces leave out the reset pulse and the waits for BUSY.
    bus->set(Signal::vci, true);
    bus->set(Signal::reset, true);
    bus->set(Signal::reset, false);
    std::istringstream lines(slurp(reference_data / "traces" / (std::string(trace.name) + ".txt")));
    for (std::string line; std::getline(lines, line);) {
        std::istringstream words(line);
        Bytes bytes;
        for (unsigned byte = 0; words >> std::hex >> byte;) {
            bytes.push_back(low_byte(byte));
        }
        bus->write(bytes.at(0), ByteView(bytes).subspan(1));
        bus->clock().sleep(60s);
    }
    return picture_in(state.path());
}

Bytes plain_set(std::string_view chip) {
    const bool ssd1680 = chip == "ssd1680";
    const bool ssd1607 = chip == "ssd1607";
    Bytes set(ssd1680 ? 159 : ssd1607 ? 32 : 76);
    set.at(ssd1680 ? 60 : ssd1607 ? 20 : 35) = 10;
    return set;
}

void seed_waveform(const std::filesystem::path& state, std::string_view chip) {
    const Bytes set = plain_set(chip);
    Bytes image = set;
    std::filesystem::create_directories(state);
    if (chip != "ssd1607") {
        append(image, set);
        image.resize(set.size() * (chip == "ssd1680" ? 36 : 25));
        append(image, Bytes{0x00, 0xF8, 0x7F, 0x00, 0xF8, 0x7F});
        write_file(state / "options.bin", Bytes{0x00, 0x02});
    }
    write_file(state / "waveform.bin", image);
}

Picture picture_in(const std::filesystem::path& state) {
    const Bytes png = slurp_bytes(state / "panel.png");
    int width = 0;
    int height = 0;
    const std::unique_ptr<stbi_uc, void (*)(void*)> rgb(
        stbi_load_from_memory(png.data(), static_cast<int>(png.size()), &width, &height, nullptr, 3),
        stbi_image_free);
    if (!rgb) {
        throw std::runtime_error("panel.png cannot be decoded");
    }
    Picture picture(width, height);
    const stbi_uc* pixel = rgb.get();
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x, pixel += 3) {
            picture.set(x, y, pixel[2] != 0 ? Ink::white : pixel[0] != 0 ? Ink::accent : Ink::black);
        }
    }
    return picture;
}

}  // namespace epd::test
