#include "tests/transports/sim/replay.hpp"

#include <map>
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
            picture.set(x + trace.shift, (y + glass.height - trace.roll) % glass.height, ink);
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
    if (!trace.greys.empty()) {
        put(16, 4, Ink::dark);
        put(24, 4, Ink::light);
    }
    return picture;
}

Picture replay(const DriverTrace& trace, const std::filesystem::path& reference_data) {
    const Panel panel = panel_of(trace);
    const std::string chip = to_lower(panel.chip->name);
    const TempDir state;
    seed_waveform(state.path(), chip);
    seed_waveform(state.path() / "second", chip);
    const auto bus = sim::open_pin_bus({.chip = chip,
                                        .chips = panel.chips,
                                        .glass = panel.canvas,
                                        .source_offset = panel.source_offset,
                                        .first_width = panel.chips > 1 ? panel.first_width : 0,
                                        .wiring = panel.wiring,
                                        .state = state.path(),
                                        .host_chip = chip},
                                       {.write_clock = {4'000'000}});

    // The traces leave out the reset pulse and the waits for BUSY.
    bus->set(Signal::vci, true);
    bus->set(Signal::reset, true);
    bus->set(Signal::reset, false);
    std::istringstream lines(slurp(reference_data / trace.folder / (std::string(trace.name) + ".txt")));
    Bytes row;
    for (std::string line; std::getline(lines, line);) {
        std::istringstream words(line);
        Bytes bytes;
        for (unsigned byte = 0; words >> std::hex >> byte;) {
            bytes.push_back(low_byte(byte));
        }
        if (bytes.at(0) == 0x10) {
            continue;  // drivers send SSD1677 to sleep with a code that it does not list
        }
        if (bytes[0] == 0x4F) {
            // One driver gives the row again without its high byte, and not at all before its second plane.
            row = bytes.size() == 3 ? Bytes{bytes[1], bytes[2]} : row;
            bytes = {0x4F, row.at(0), row.at(1)};
        } else if (bytes[0] == 0x26 && trace.forgets_row) {
            bus->write(0x4F, row);
        }
        bus->write(bytes[0], ByteView(bytes).subspan(1));
        bus->clock().sleep(60s);
    }
    static_cast<void>(bus->busy());  // lets the module catch up with the time
    return picture_in(state.path());
}

OtpMap otp_map_of(std::string_view chip) {
    static const std::map<std::string_view, OtpMap> maps{
        {"ssd1680", {159, 36, 60}},    {"ssd1681", {159, 36, 60}},        {"ssd1675a", {76, 25, 35}},
        {"ssd1619a", {76, 25, 35}},    {"ssd1607", {32, 7, 20, 3, true}}, {"ssd1608", {32, 7, 20, 3, true}},
        {"ssd1680a", {233, 24, 1, 2}}, {"ssd1683", {233, 24, 1, 2}},      {"ssd1675b", {107, 36, 50}},
        {"ssd1677", {112, 34, 50}}};
    return maps.at(chip);
}

Bytes plain_set(std::string_view chip) {
    const OtpMap map = otp_map_of(chip);
    Bytes set(map.set_size);
    set.at(map.first_length) = 10;
    if (map.range_size == 2) {
        // On these chips a count of 0 skips.
        set[0] = set[5] = 1;
    }
    return set;
}

void seed_waveform(const std::filesystem::path& state, std::string_view chip) {
    const OtpMap map = otp_map_of(chip);
    const Bytes set = plain_set(chip);
    Bytes image = set;
    std::filesystem::create_directories(state);
    if (!map.has_default_set) {
        append(image, set);
        image.resize(map.set_size * map.sets);
        append(image, map.range_size == 2 ? Bytes{0x80, 0x7F, 0x80, 0x7F}
                                          : Bytes{0x00, 0xF8, 0x7F, 0x00, 0xF8, 0x7F});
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
            picture.set(x, y, pixel[0] != pixel[2] ? Ink::accent : four_greys.at(3U - pixel[2] / 0x55U));
        }
    }
    return picture;
}

}  // namespace epd::test
