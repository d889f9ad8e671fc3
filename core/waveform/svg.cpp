#include "core/waveform/svg.hpp"

#include <array>

#include <fmt/core.h>

namespace epd {

void Svg::box(double x, double y, double width, double height, std::string_view fill) {
    body_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"/>)", x, y,
                         width, height, fill) +
             '\n';
}

void Svg::line(double x1, double y1, double x2, double y2, std::string_view colour, double width) {
    body_ += fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}" stroke-width="{}"/>)", x1, y1,
                         x2, y2, colour, width) +
             '\n';
}

void Svg::text(double x, double y, std::string_view words, const Font& font) {
    constexpr std::array<std::string_view, 3> anchors{"start", "middle", "end"};
    body_ +=
        fmt::format(R"(<text x="{:.1f}" y="{:.1f}" font-size="{}" text-anchor="{}" fill="{}"{}>{}</text>)", x,
                    y, font.size, anchors.at(static_cast<std::size_t>(font.anchor)), font.colour,
                    font.bold ? R"( font-weight="bold")" : "", words) +
        '\n';
}

std::string Svg::document(double width, double height) const {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}")"
        " font-family=\"sans-serif\">\n<rect width=\"{0:.0f}\" height=\"{1:.0f}\" "
        "fill=\"#fff\"/>\n{2}</svg>\n",
        width, height, body_);
}

}  // namespace epd
