#include "core/operations/draw.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/core.h>

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "cli/jig.hpp"
#include "core/base/ascii.hpp"
#include "core/image/patterns.hpp"
#include "core/image/write_png.hpp"
#include "core/system/output_file.hpp"
#include "core/text/values.hpp"

namespace epd::cli {

namespace {

/// Exactly `count` numbers with commas or an x between them.
std::vector<int> numbers_in(std::string text, std::size_t count, std::string_view form) {
    std::ranges::replace(text, 'x', ',');
    std::vector<int> numbers;
    std::istringstream items(text);
    for (std::string item; std::getline(items, item, ',');) {
        numbers.push_back(static_cast<int>(parse_integer(item, 0, 10'000)));
    }
    if (numbers.size() != count || numbers[count - 1] == 0 || numbers[count - 2] == 0) {
        throw invalid("that is not a size", "write " + std::string(form));
    }
    return numbers;
}

bool wants_greys(const Arguments& arguments) {
    constexpr std::array<std::string_view, 2> levels{"2", "4"};
    const bool greys = arguments.choice<std::size_t>("greys", levels) == 1U;
    if (!greys && arguments.has("grey-bits")) {
        throw invalid("--grey-bits says how to draw four greys", "add --greys 4");
    }
    return greys;
}

Picture picture_from(const Arguments& arguments, Canvas canvas, InputFiles& files) {
    if (wants_greys(arguments)) {
        canvas.colours = Colours::with_greys;
    }
    constexpr std::array<std::string_view, 7> turns{"0", "90", "180", "270", "-270", "-180", "-90"};
    constexpr std::array degrees{0, 90, 180, 270, 90, 180, 270};
    const PictureOptions options{
        .rotate_degrees = degrees.at(arguments.choice<std::size_t>("rotate", turns).value_or(0)),
        .mirror = arguments.has("mirror"),
        .fit = arguments.has("fit"),
        .dither = arguments.has("dither"),
        .invert = arguments.has("invert"),
        // With no --lut, --array can only mean the picture's.
        .array =
            arguments.text(arguments.has("picture-array") || arguments.has("lut") ? "picture-array" : "array")
                .value_or("")};
    if (const auto file = arguments.path("file")) {
        return load_picture(files, *file, canvas, options);
    }
    if (const auto pattern = arguments.choice<Pattern>("pattern", pattern_names)) {
        arguments.allow_one_of({"pattern", "invert"});
        return make_pattern(*pattern, canvas, options);
    }
    throw invalid("there is nothing to draw", "give a picture file, or --pattern card");
}

std::variant<FillSteps, Picture> content_of(const Request& request) {
    if (const auto size = request.arguments.parsed(
            "fill", [](const std::string& text) { return numbers_in(text, 2, "WIDTHxHEIGHT"); })) {
        return FillSteps{size->at(0), size->at(1)};
    }
    return picture_from(request.arguments, request.setup.panel().canvas, request.files);
}

void preview(const Arguments& arguments, Reply& reply) {
    InputFiles files = reply.input_files();
    const Panel panel = panel_from(arguments, files, reply);
    if (panel.chip->has(Feature::segments)) {
        throw unsupported("a segment driver shows no picture, so there is none to preview",
                          "leave out --preview");
    }
    arguments.allow_one_of({"file", "pattern"});
    for (const std::string_view name : {"fill", "window", "segments"}) {
        arguments.allow_one_of({"preview", name});
    }
    const Picture picture = picture_from(arguments, panel.canvas, files);
    const Path output = arguments.path("preview").value();
    if (to_lower(output.extension().string()) != ".png") {
        throw invalid(output.string() + " is not a name for a PNG file", "end the name in .png");
    }
    write_file(output, to_png(picture, panel.canvas.colours));
    reply.add({"preview", output.string(), "Preview",
               fmt::format("{} ({}x{})", output.string(), picture.width(), picture.height())});
}

Operation make_segments(const Request& request) {
    const Arguments& arguments = request.arguments;
    const Panel& panel = request.setup.panel();
    request.setup.require(Feature::segments);
    for (const std::string_view name :
         {"file", "lut", "fill", "partial", "window", "rotate", "mirror", "dither", "fit", "invert",
          "temperature", "vcom", "greys", "grey-bits", "mode2-sets"}) {
        if (arguments.has(name)) {
            throw unsupported("a segment driver takes no pictures or waveforms", "use --segments 0,5,10-20")
                .at(arguments.place(name));
        }
    }
    std::optional<std::string> list = arguments.text("segments");
    if (const auto pattern = arguments.choice<Pattern>("pattern", pattern_names)) {
        if (pattern != Pattern::white && pattern != Pattern::black) {
            throw unsupported("a segment driver has only the patterns white and black",
                              "use --segments 0,5,10-20");
        }
        list = pattern == Pattern::black ? "all" : "none";
    }
    if (!list) {
        throw invalid("there is nothing to draw", "give --segments 0,5,10-20");
    }
    const std::vector<int> on = parse_number_list(*list, panel.canvas.width, panel.segments.names);
    SegmentOptions options{{on.begin(), on.end()}, panel.segments};
    if (const auto pulse = arguments.integer("pulse-ms", 5, 10'240)) {
        options.settings.pulse = std::chrono::milliseconds(*pulse);
    }
    options.settings.inverted =
        arguments.integer("polarity", 0, 1).value_or(options.settings.inverted ? 1 : 0) == 1;
    options.settings.lock = options.settings.lock || arguments.has("lock");
    return draw_segments(request.setup, options);
}

Operation make_draw(const Request& request) {
    const Arguments& arguments = request.arguments;
    arguments.allow_one_of({"file", "pattern", "fill", "segments"});
    if (request.setup.chip().has(Feature::segments) || arguments.has("segments") ||
        arguments.has("pulse-ms") || arguments.has("polarity") || arguments.has("lock")) {
        return make_segments(request);
    }
    const auto window = arguments.parsed("window", [](const std::string& text) {
        const std::vector<int> n = numbers_in(text, 4, "X,Y,WIDTH,HEIGHT");
        return Area{n[0], n[1], n[2], n[3]};
    });
    arguments.allow_one_of({"vcom", "keep-vcom"});
    const GreyBits bits =
        arguments.parsed("grey-bits", parse_grey_bits).value_or(request.setup.panel().grey_bits);
    return draw(request.setup, {.content = content_of(request),
                                .lut = lut_from(request),
                                .temperature = arguments.celsius("temperature"),
                                .partial = arguments.has("partial") || window,
                                .window = window,
                                .keep_vcom = arguments.has("keep-vcom"),
                                .vcom = arguments.volts("vcom"),
                                .greys = wants_greys(arguments) ? std::optional{bits} : std::nullopt});
}

}  // namespace

Command draw_command() {
    return {
        .name = "draw",
        .summary = "Show a picture or a test pattern",
        .examples = {"--panel gdey0213b74 --fixture ft232h draw --pattern card",
                     "--panel gdey0213b74 --fixture ft232h draw label.png --rotate 90 --fit --dither",
                     "--panel gdey0213b74 draw label.png --dither --preview preview.png",
                     "--panel ssd1621 --fixture ft232h-spi32 draw --segments 0,5,10-20"},
        .options =
            {
                {"file", "IMAGE",
                 "a PNG, BMP, JPEG, PBM or XBM file or a C array, with x along the sources and y along the "
                 "gates",
                 Option::Kind::optional_argument},
                {"pattern", "white|black|red|checker|bars|card",
                 "a built-in picture; card shows whether anything is turned, mirrored or cut off"},
                {"fill", "WIDTHxHEIGHT", "the chip's own checkerboard, in steps of 8, 16, 32 and so on"},
                {"rotate", "0|90|180|270", "turn the picture clockwise"},
                {"mirror", "", "swap left and right"},
                {"fit", "", "scale the picture to the panel, keeping its proportions"},
                {"dither", "", "render shades as dots"},
                {"invert", "", "swap light and dark, as for an array in which 1 is white"},
                {"picture-array", "NAME", "the picture's array, in a source file that has several"},
                {"preview", "FILE",
                 "write what the panel would show as a PNG file, and draw nothing; needs no fixture"},
                {"partial", "", "update in display mode 2, without flashing"},
                {"window", "X,Y,WIDTH,HEIGHT", "a partial update of this part of the picture alone"},
                lut_option,
                array_option,
                mode2_sets_option,
                {"temperature", "CELSIUS",
                 "choose the waveform for this temperature, whatever the sensor says"},
                {"vcom", "VOLTS", "try this VCOM, such as -1.8, in place of any other; nothing is burned"},
                keep_vcom_option,
                {"greys", "2|4",
                 "with 4, draw white, light grey, dark grey and black; needs a --lut made for that"},
                {"grey-bits", "BITS",
                 "those greys' bits in planes 0x24 and 0x26 (default: the profile's, or 00,10,01,11)"},
                {"segments", "LIST",
                 "SSD1621: the segments that are on, by number or by the profile's names; or all, or none"},
                {"pulse-ms", "MS", "SSD1621: the length of the update pulse (default: the profile's)"},
                {"polarity", "0|1", "SSD1621: 1 swaps the direction of the pulse (default: the profile's)"},
                {"lock", "", "SSD1621: lock the registers afterwards"},
            },
        .operation = make_draw,
        .run = preview,
        .runs_with = "preview"};
}

}  // namespace epd::cli
