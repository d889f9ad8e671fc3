#include "core/image/load.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "core/image/decode.hpp"
#include "core/image/inks.hpp"

namespace epd {
namespace {

/// The largest size with the proportions of `picture` that `room` holds.
Size fitted(Size picture, Size room) {
    const auto scale = [](std::int64_t side, std::int64_t to, std::int64_t from) {
        return std::max(1, static_cast<int>((side * to + from / 2) / from));
    };
    if (std::int64_t{picture.width} * room.height > std::int64_t{picture.height} * room.width) {
        return {room.width, scale(picture.height, room.width, picture.width)};
    }
    return {scale(picture.width, room.height, picture.height), room.height};
}

Error wrong_size(Size upright, Turn asked, Size panel) {
    const Size now = upright.after(asked);
    const std::string turning = asked.swaps_sides() ? fmt::format(" ({}x{} after --rotate {})", now.width,
                                                                  now.height, asked.quarters * 90)
                                                    : "";
    std::string hint = "add --fit to scale it";
    if (Size{now.height, now.width} == panel) {
        hint = asked.swaps_sides() ? "leave out --rotate" : "use --rotate 90, or --rotate 270";
    } else if (!asked.swaps_sides() &&
               std::int64_t{now.width - now.height} * (panel.width - panel.height) < 0) {
        hint += ", with --rotate 90 to fill more of the panel";
    }
    return invalid(fmt::format("the picture is {}x{}{}, and the panel is {}x{}", upright.width,
                               upright.height, turning, panel.width, panel.height),
                   hint);
}

Picture centred(const Picture& picture, Size room) {
    Picture result(room.width, room.height);
    const int left = (room.width - picture.width()) / 2;
    const int top = (room.height - picture.height()) / 2;
    for (int y = 0; y < picture.height(); ++y) {
        for (int x = 0; x < picture.width(); ++x) {
            result.set(left + x, top + y, picture.at(x, y));
        }
    }
    return result;
}

/// What may come out otherwise than the picture's maker meant, unless an option has settled it.
std::vector<std::string> picture_warnings(const Decoded& decoded, Colours colours,
                                          const PictureOptions& options) {
    const Unstated& unstated = decoded.unstated;
    std::vector<std::string> warnings;
    if (unstated.polarity && !options.invert) {
        warnings.emplace_back(
            "the array does not say its polarity, so a 1 was taken for black; if the picture is a negative, "
            "add --invert");
    }
    if (unstated.direction && !options.mirror) {
        warnings.emplace_back(
            "the array does not say its scan direction; if the picture is mirrored, add --mirror");
    }
    if (unstated.order) {
        warnings.emplace_back(
            "the array was taken row by row, with the highest bit on the left; another order needs "
            "Image2Lcd's header in the array, or a PNG");
    }
    if (unstated.planes && colours != Colours::black_white) {
        warnings.push_back(fmt::format("one array gives no {}; if the picture has any, draw it from a PNG",
                                       has_accent(colours) ? "red or yellow" : "greys"));
    }
    if (const std::size_t greys =
            colours == Colours::with_greys || options.dither ? 0 : count_greys(decoded.raster)) {
        warnings.push_back(fmt::format(
            "the picture has {} greys, which are reduced to two; to keep them, add --greys 4 with a --lut "
            "made for that, or add --dither",
            greys == four_greys.size() ? "four" : "three"));
    }
    return warnings;
}

Picture prepare(Decoded decoded, Turn asked, const Canvas& canvas, const PictureOptions& options) {
    const Size panel{canvas.width, canvas.height};
    const Size stored{decoded.raster.width(), decoded.raster.height()};
    const Turn turn = decoded.turn.then(asked);
    if (options.invert) {
        decoded.raster.invert();
    }
    if (stored.after(turn) != panel) {
        if (!options.fit) {
            throw wrong_size(stored.after(decoded.turn), asked, panel);
        }
        // Scaled before it is turned, so that a large photograph is never copied.
        const Size size = fitted(stored, panel.after(turn));
        decoded.raster = decoded.raster.scaled(size.width, size.height);
    }
    const auto to_inks = options.dither ? to_dithered_inks : to_nearest_inks;
    return centred(to_inks(turn.applied_to(decoded.raster), canvas.colours), panel);
}

}  // namespace

Turn Turn::of(const PictureOptions& options) {
    const int degrees = options.rotate_degrees;
    if (degrees < 0 || degrees > 270 || degrees % 90 != 0) {
        throw invalid(fmt::format("a picture cannot be rotated by {} degrees", degrees),
                      "use 0, 90, 180 or 270");
    }
    return {degrees / 90, options.mirror};
}

Picture load_picture(InputFiles& files, const Path& path, const Canvas& canvas,
                     const PictureOptions& options) {
    const Turn asked = Turn::of(options);
    const Size panel{canvas.width, canvas.height};
    const Bytes file = files.read(path, max_picture_size);
    try {
        Decoded decoded = decode_picture(file, {panel.after(asked), panel, options.array});
        const std::vector<std::string> warnings = picture_warnings(decoded, canvas.colours, options);
        Picture picture = prepare(std::move(decoded), asked, canvas, options);
        for (const std::string& warning : warnings) {
            files.warn(fmt::format("{}: {}", path.string(), warning));
        }
        return picture;
    } catch (const Error& error) {
        throw error.at(path.string());
    }
}

}  // namespace epd
