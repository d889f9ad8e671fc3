#pragma once

#include <string>
#include <string_view>

namespace epd {

/// A drawing on white, in pixels from the top left. It grows downwards.
class Svg {
public:
    enum class Anchor { start, middle, end };

    struct Font {
        int size = 12;
        Anchor anchor = Anchor::start;
        bool bold = false;
        std::string_view colour = "#222";
    };

    void box(double x, double y, double width, double height, std::string_view fill);
    void line(double x1, double y1, double x2, double y2, std::string_view colour, double width = 1);
    /// `y` is the baseline. `words` go in as they are, so they must not hold < or &.
    void text(double x, double y, std::string_view words, const Font& font);

    [[nodiscard]] std::string document(double width, double height) const;

private:
    std::string body_;
};

}  // namespace epd
