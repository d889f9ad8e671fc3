#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace epd {

/// No panel is made with greys: they come from a waveform.
enum class Colours { black_white, with_red, with_yellow, with_greys };

[[nodiscard]] constexpr bool has_accent(Colours colours) {
    return colours == Colours::with_red || colours == Colours::with_yellow;
}

/// As profiles spell them, in the order of Colours.
inline constexpr std::array<std::string_view, 3> colours_names{"bw", "bwr", "bwy"};

/// `accent` is the third colour, red or yellow.
enum class Ink : std::uint8_t { white, black, accent, light, dark };

/// From white to black.
inline constexpr std::array four_greys{Ink::white, Ink::light, Ink::dark, Ink::black};

/// What a picture is made for: x along the sources, y along the gates.
struct Canvas {
    int width = 0;
    int height = 0;
    Colours colours = Colours::black_white;
};

class Picture {
public:
    Picture(int width, int height, Ink ink = Ink::white)
        : width_(width), height_(height), pixels_(index(0, height), ink) {}

    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] int height() const { return height_; }
    [[nodiscard]] Ink at(int x, int y) const { return pixels_[index(x, y)]; }
    void set(int x, int y, Ink ink) { pixels_[index(x, y)] = ink; }
    /// Row by row, from the top left.
    [[nodiscard]] const std::vector<Ink>& pixels() const { return pixels_; }
    bool operator==(const Picture&) const = default;

private:
    [[nodiscard]] std::size_t index(int x, int y) const {
        return static_cast<std::size_t>(y) * static_cast<std::size_t>(width_) + static_cast<std::size_t>(x);
    }

    int width_;
    int height_;
    std::vector<Ink> pixels_;
};

}  // namespace epd
