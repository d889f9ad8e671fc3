#include "core/waveform/plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "core/waveform/svg.hpp"

namespace epd {
namespace {

using enum Svg::Anchor;

constexpr double page_width = 920;
constexpr double margin = 20;
constexpr double left = 130;
constexpr double plot_width = page_width - left - margin;
constexpr double row_height = 40;
/// Room for a three-digit frame count, and still for all 48 phases.
constexpr double narrowest_phase = 16;
constexpr double highest_volts = 17;
constexpr double letter_width = 7;

constexpr std::string_view grey = "#666";
constexpr std::string_view gap_colour = "#b3261e";
constexpr std::array<std::string_view, 2> set_colours{"#2f6f9f", "#7fb2d6"};

struct LevelStyle {
    Level level;
    std::string_view name;
    std::string_view colour;
    /// Drawn where the real voltage is unknown.
    double usual_volts;
};

constexpr std::array<LevelStyle, 3> level_styles{{
    {Level::vsh1, "VSH1", "#333", 15},
    {Level::vsl, "VSL", "#3d8fd1", -15},
    {Level::vsh2, "VSH2", "#d9480f", 5},
}};

constexpr Svg::Font heading{.size = 14, .bold = true};
constexpr Svg::Font row_label{.anchor = end};
constexpr Svg::Font small_label{.size = 11, .anchor = end, .colour = grey};
constexpr Svg::Font small_centred{.size = 11, .anchor = middle, .colour = grey};

/// The operating range, widened to show every limit but the furthest that a range can have.
class TemperatureAxis {
public:
    TemperatureAxis(const Analysis& analysis, std::optional<Temperature> marked) {
        for (const CoverageSpan& span : analysis.coverage) {
            if (std::abs(span.range.up_to.celsius()) < 127) {
                include(span.range.up_to);
            }
        }
        if (marked) {
            include(*marked);
        }
    }

    [[nodiscard]] double x(double celsius) const {
        return left + (std::clamp(celsius, low_, high_) - low_) / (high_ - low_) * plot_width;
    }
    [[nodiscard]] double x(Temperature temperature) const { return x(temperature.celsius()); }

    void draw(Svg& svg, double top, double bottom) const {
        for (int tick = static_cast<int>(low_); tick <= high_; tick += 10) {
            svg.line(x(tick), top, x(tick), bottom + 4, "#ddd");
            svg.text(x(tick), bottom + 17, std::to_string(tick), small_centred);
        }
        svg.text(left - 20, bottom + 17, "\u00B0C", small_label);
    }

private:
    void include(Temperature temperature) {
        low_ = std::min(low_, std::ceil(temperature.celsius() / 10) * 10 - 10);
        high_ = std::max(high_, std::floor(temperature.celsius() / 10) * 10 + 10);
    }

    double low_ = -40;
    double high_ = 90;
};

double draw_coverage(Svg& svg, double top, const Analysis& analysis, std::optional<Temperature> marked) {
    constexpr double bar = 26;
    constexpr double range_row = 15;
    const TemperatureAxis axis(analysis, marked);
    svg.text(margin, top, "Temperature coverage", heading);
    top += 18;
    const double bottom = top + bar + 6 + range_row * static_cast<double>(analysis.sets.size());
    axis.draw(svg, top, bottom);

    svg.text(left - 10, top + 17, analysis.mode_2_coverage.empty() ? "selected" : "in mode 1", row_label);
    std::size_t shade = 0;
    for (const CoverageSpan& span : analysis.coverage) {
        const double from = axis.x(span.range.above);
        const double width = axis.x(span.range.up_to) - from;
        shade = 1 - shade;
        svg.box(from, top, span.set ? width : std::max(width, 2.0), bar,
                span.set ? set_colours.at(shade) : gap_colour);
        const std::string name = span.set ? fmt::format("{}{}", width > 50 ? "set " : "", *span.set) : "none";
        if (width > letter_width * static_cast<double>(name.size())) {
            svg.text(from + width / 2, top + 17, name,
                     {.anchor = middle, .colour = span.set && shade == 1 ? "#000" : "#fff"});
        }
    }
    double y = top + bar + 6;
    for (const SetAnalysis& set : analysis.sets) {
        svg.text(left - 10, y + 11, fmt::format("{} set {}", set.range ? "range of" : "default:", set.index),
                 small_label);
        if (set.range && !set.range->empty()) {
            svg.box(axis.x(set.range->above), y + 4, axis.x(set.range->up_to) - axis.x(set.range->above), 7,
                    "#999");
        }
        y += range_row;
    }
    if (marked) {
        // Broken at the bar, so as not to strike out a label.
        svg.line(axis.x(*marked), top - 3, axis.x(*marked), top + 5, "#000", 2);
        svg.line(axis.x(*marked), top + bar - 5, axis.x(*marked), bottom, "#000", 2);
        svg.text(axis.x(*marked), top - 6, fmt::format("{} \u00B0C", marked->celsius()),
                 {.size = 11, .anchor = middle});
    }
    return bottom + 52;
}

void draw_heading(Svg& svg, double top, const Analysis& analysis, const SetAnalysis& set) {
    std::string title = analysis.coverage.empty() ? "One set" : fmt::format("Set {}", set.index);
    if (set.range) {
        title += fmt::format(": above {} up to {} \u00B0C", set.range->above.celsius(),
                             set.range->up_to.celsius());
    } else if (!analysis.coverage.empty()) {
        title += ": wherever no other set applies";
    }
    if (set.lut.mode) {
        title += set.lut.mode == DisplayMode::full ? ", read as display mode 1" : ", read as display mode 2";
    } else if (set.mode) {
        title += set.mode == DisplayMode::full ? ", display mode 1" : ", display mode 2";
    }
    svg.text(margin, top, title, heading);
    svg.text(
        left + plot_width, top,
        fmt::format("{} frames, {}", set.lut.frames(), set.refresh ? to_string(set.refresh) : "time unknown"),
        row_label);
    double x = left;
    for (const LevelStyle& style : level_styles) {
        const auto volts = level_volts(*analysis.chip, set.bytes, style.level);
        // A chip with two levels calls VSH1 just VSH.
        const bool has_vsh2 = !analysis.chip->voltages.two_levels;
        if (has_vsh2 || style.level != Level::vsh2) {
            const std::string_view name = has_vsh2 ? style.name : style.name.substr(0, 3);
            svg.box(x, top + 10, 10, 10, style.colour);
            svg.text(x + 15, top + 19, fmt::format("{} {}", name, volts ? to_string(*volts) : "unknown"),
                     {.size = 11});
            x += 120;
        }
    }
}

/// Rows that share their groups.
struct Band {
    std::size_t first;
    std::size_t end;
};

/// Draws a phase's column: a bar for each row, and its length underneath.
void draw_phase(Svg& svg, double x, double top, double width, const Chip& chip, const SetAnalysis& set,
                Band band, const Phase& phase) {
    for (std::size_t row = band.first; row < band.end; ++row, top += row_height) {
        if (phase.levels.at(row) == Level::floating) {
            svg.text(x + width / 2, top + row_height / 2 - 4, "Z", small_centred);
        }
        const auto* style = std::ranges::find(level_styles, phase.levels.at(row), &LevelStyle::level);
        if (style != level_styles.end()) {
            const auto known = level_volts(chip, set.bytes, style->level);
            const double rise =
                (known ? known->volts() : style->usual_volts) / highest_volts * (row_height / 2 - 2);
            svg.box(x + 0.5, top + row_height / 2 - std::max(rise, 0.0), width - 1, std::abs(rise),
                    style->colour);
        }
    }
    svg.text(x + width / 2, top + 13, std::to_string(phase.frames),
             {.size = width < 22 ? 8 : 11, .anchor = middle, .colour = grey});
    if (phase.runs > 1) {
        svg.text(x + width / 2, top + 25, fmt::format("\u00D7{}", phase.runs),
                 {.size = width < 30 ? 8 : 11, .anchor = middle, .colour = grey});
    }
}

/// Repeats are drawn once with their count, since a set may run for millions of phases.
double draw_band(Svg& svg, double top, const Chip& chip, const SetAnalysis& set, Band band) {
    const std::vector<Group> groups = set.lut.groups_of(band.first);
    double frames = 0;
    double spare_width = plot_width;
    for (const Group& group : groups) {
        for (const Phase& phase : group.phases) {
            frames += phase.frames;
            spare_width -= narrowest_phase;
        }
    }
    const auto width_of = [&](const Phase& phase) {
        return narrowest_phase + spare_width * phase.frames / frames;
    };
    const double height = row_height * static_cast<double>(band.end - band.first);

    double x = left;
    bool shaded = false;
    for (const Group& group : groups) {
        double width = 0;
        for (const Phase& phase : group.phases) {
            width += width_of(phase);
        }
        shaded = !shaded;
        svg.box(x, top, width, height, shaded ? "#f0f2f4" : "#fbfbfc");
        if (chip.waveform.groups > 1) {
            const std::string runs = group.runs > 1 ? fmt::format(" \u00D7{}", group.runs) : "";
            svg.text(x + width / 2, top - 5,
                     fmt::format("{}{}{}", width > 90 ? "group " : "G", group.index, runs), small_centred);
        }
        for (const Phase& phase : group.phases) {
            draw_phase(svg, x, top, width_of(phase), chip, set, band, phase);
            x += width_of(phase);
        }
    }
    for (const std::string_view row : std::span(set.lut.rows).first(band.end).subspan(band.first)) {
        svg.line(left, top + row_height / 2, left + plot_width, top + row_height / 2, "#888");
        svg.text(left - 10, top + row_height / 2 + 4, row, row_label);
        top += row_height;
    }
    svg.text(left - 10, top + 13, "frames", small_label);
    return top + 44;
}

double draw_set(Svg& svg, double top, const Analysis& analysis, const SetAnalysis& set) {
    draw_heading(svg, top, analysis, set);
    top += 44;
    const std::size_t rows = set.lut.rows.size();
    const std::size_t together = analysis.chip->waveform.format == LutFormat::row_tables ? 1 : rows;
    for (std::size_t first = 0; first < rows; first += together) {
        top = draw_band(svg, top, *analysis.chip, set, {first, first + together});
    }
    return top + 10;
}

}  // namespace

std::string plot(const Analysis& analysis, std::optional<Temperature> marked) {
    Svg svg;
    svg.text(margin, 30, fmt::format("{} waveforms", analysis.chip->title), {.size = 18, .bold = true});
    svg.text(left + plot_width, 30, "\u00D7 marks what is drawn once and runs several times", small_label);
    double y = 62;
    if (!analysis.coverage.empty()) {
        y = draw_coverage(svg, y, analysis, marked);
    }
    for (const SetAnalysis& set : analysis.sets) {
        y = draw_set(svg, y, analysis, set);
    }
    return svg.document(page_width, y - margin);
}

}  // namespace epd
