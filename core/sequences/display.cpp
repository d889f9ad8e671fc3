#include "core/sequences/display.hpp"

#include "core/sequences/ram.hpp"

namespace epd {
namespace {

/// The columns of the glass that one chip drives.
class Strip {
public:
    Strip(const Panel& panel, Target target)
        : panel_(panel),
          start_(target == Target::second ? panel.first_width - panel.wiring.overlap : 0),
          width_(target == Target::first && panel.chips > 1 ? panel.first_width
                                                            : panel.canvas.width - start_),
          leftward_(target == Target::second && panel.wiring.second_reversed) {}

    [[nodiscard]] RamWindow window() const {
        return {.column = skips_sources(panel_) ? 0 : panel_.source_offset / 8,
                .row = panel_.wiring.gate_offset,
                .columns = (width_ + 7) / 8,
                .rows = panel_.canvas.height,
                .leftward = leftward_};
    }

    [[nodiscard]] std::size_t size() const {
        return static_cast<std::size_t>(window().columns) * static_cast<std::size_t>(window().rows);
    }

    /// Calls `visit(x, y, index, mask)` with each pixel of the picture here and its bit in the window.
    template <typename Visit>
    void for_each_pixel(Visit visit) const {
        const Canvas& canvas = panel_.canvas;
        const auto columns = static_cast<std::size_t>(window().columns);
        for (int row = 0; row < canvas.height; ++row) {
            const std::size_t row_start = static_cast<std::size_t>(row) * columns;
            for (int i = 0; i < width_; ++i) {
                visit(panel_.mirror_x ? canvas.width - 1 - start_ - i : start_ + i,
                      panel_.mirror_y != panel_.wiring.gates_reversed ? canvas.height - 1 - row : row,
                      row_start + static_cast<std::size_t>(i / 8), low_byte(0x80 >> i % 8));
            }
        }
    }

private:
    const Panel& panel_;
    int start_;
    int width_;
    bool leftward_;
};

/// `bit(x, y)` gives each pixel's bit, and `padding` fills the rest of a row's last byte.
template <typename Bit>
void write_plane(Link& link, Plane plane, bool padding, Bit bit) {
    for (const Target target : link.each_chip()) {
        const Strip strip(link.panel(), target);
        Bytes data(strip.size(), padding ? 0xFF : 0x00);
        strip.for_each_pixel([&](int x, int y, std::size_t index, std::uint8_t mask) {
            if (bit(x, y) != padding) {
                data[index] ^= mask;
            }
        });
        link.address(target);
        set_window(link, strip.window());
        write_ram(link, plane, strip.window().column_at(0), strip.window().row, data);
    }
    link.address(link.everyone());
}

void write_black_white(Link& link, const Picture& picture) {
    write_plane(link, Plane::black_white, true, [&](int x, int y) { return picture.at(x, y) != Ink::black; });
}

/// Runs `stages` between the start and the stop of the booster.
Duration time_update(Link& link, unsigned stages, const Wait& wait) {
    const Duration start = link.bus().clock().now();
    activate(link, stage::clock_on | stage::analog_on | stages | stage::analog_off | stage::clock_off, wait);
    return link.bus().clock().now() - start;
}

}  // namespace

void write_picture(Link& link, const Picture& picture) {
    write_black_white(link, picture);
    // Also on black and white panels: RAM starts random, and both planes choose a pixel's LUT.
    if (link.chip().has_red_ram) {
        write_plane(link, Plane::red, false, [&](int x, int y) { return picture.at(x, y) == Ink::accent; });
    }
}

void write_greys(Link& link, const Picture& picture, const GreyBits& bits) {
    for (const Plane plane : {Plane::black_white, Plane::red}) {
        const auto bit_of = [&](Ink ink) {
            const auto grey =
                static_cast<std::size_t>(std::ranges::find(four_greys, ink) - four_greys.begin());
            return bits.of.at(grey).at(plane == Plane::red ? 1 : 0);
        };
        write_plane(link, plane, bit_of(Ink::white), [&](int x, int y) { return bit_of(picture.at(x, y)); });
    }
}

void write_partial(Link& link, const Picture& picture, const Area& area) {
    write_black_white(link, picture);
    write_plane(link, Plane::red, true,
                [&](int x, int y) { return (picture.at(x, y) != Ink::black) != area.contains(x, y); });
}

Picture read_picture(Link& link) {
    Picture picture(link.panel().canvas.width, link.panel().canvas.height);
    for (const Target target : link.each_readable_chip()) {
        const Strip strip(link.panel(), target);
        link.address(target);
        set_window(link, strip.window());
        const Bytes data = ask_ram(link, strip.window(), strip.size())();
        strip.for_each_pixel([&](int x, int y, std::size_t index, std::uint8_t mask) {
            picture.set(x, y, (data[index] & mask) != 0 ? Ink::white : Ink::black);
        });
    }
    link.address(link.everyone());
    return picture;
}

void fill_checkerboard(Link& link, const FillSteps& steps) {
    set_window(link, full_window(link.chip()));
    fill_ram(link, Plane::black_white, steps.width, steps.height);
    fill_ram(link, Plane::red, link.chip().sources, link.chip().gates);
}

void clear_ram(Link& link) {
    const Chip& chip = link.chip();
    set_window(link, full_window(chip));
    if (chip.has(Feature::pattern_fill)) {
        fill_ram(link, Plane::black_white, chip.sources, chip.gates);
    } else {
        // More than its OTP array can hold.
        write_ram(link, Plane::black_white, 0, 0, Bytes(2 * chip.waveform.image_size()));
    }
    set_counters(link, 0, 0);
}

Duration refresh(Link& link, DisplayMode mode, Duration expected) {
    Wait wait = link.refresh_wait("the refresh", expected);
    wait.must_rise = true;
    wait.finishes = true;
    return time_update(link, stage::display | (mode == DisplayMode::partial ? stage::mode_2 : 0U), wait);
}

Duration time_booster(Link& link, bool running) {
    if (running) {
        activate(link, stage::clock_on | stage::analog_on, {"the start of the booster"});
    }
    return time_update(link, 0, {"a start and stop of the booster"});
}

}  // namespace epd
