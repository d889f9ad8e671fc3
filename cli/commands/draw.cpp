// `draw`, which shows a picture, a pattern or segments, or writes a preview of them.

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

FillSteps parse_fill_steps(const std::string& text) {
    const std::vector<int> size = numbers_in(text, 2, "WIDTHxHEIGHT");
    return {size[0], size[1]};
}

Area parse_window_area(const std::string& text) {
    const std::vector<int> n = numbers_in(text, 4, "X,Y,WIDTH,HEIGHT");
    return {n[0], n[1], n[2], n[3]};
}

int parse_rotation(const std::string& text) {
    constexpr std::array<std::string_view, 7> turns{"0", "90", "180", "270", "-270", "-180", "-90"};
    constexpr std::array degrees{0, 90, 180, 270, 90, 180, 270};
    return degrees.at(choose("value", text, turns));
}

int parse_grey_count(const std::string& text) {
    constexpr std::array<std::string_view, 2> levels{"2", "4"};
    return choose("value", text, levels) == 0 ? 2 : 4;
}

struct DrawCommand : ModuleCommand {
    DrawCommand()
        : ModuleCommand(
              {.name = "draw",
               .summary = "Show a picture or a test pattern",
               .examples = {"--panel gdey0213b74 --fixture ft232h draw --pattern card",
                            "--panel gdey0213b74 --fixture ft232h draw label.png --rotate 90 --fit --dither",
                            "--panel gdey0213b74 draw label.png --dither --preview preview.png",
                            "--panel ssd1621 --fixture ft232h-spi32 draw --segments 0,5,10-20"}}) {}

    PathOption file{
        *this,
        {"file", "IMAGE",
         "a PNG, BMP, JPEG, PBM or XBM file or a C array, with x along the sources and y along the "
         "gates",
         OptionKind::optional_argument, FileUse::input}};
    ChoiceOption<Pattern> pattern{
        *this,
        {"pattern", "white|black|red|checker|bars|card",
         "a built-in picture; card shows whether anything is turned, mirrored or cut off"},
        pattern_names};
    ValueOption<FillSteps> fill{
        *this,
        {"fill", "WIDTHxHEIGHT", "the chip's own checkerboard, in steps of 8, 16, 32 and so on"},
        parse_fill_steps};
    ValueOption<int> rotate{*this, {"rotate", "0|90|180|270", "turn the picture clockwise"}, parse_rotation};
    FlagOption mirror{*this, "mirror", "swap left and right"};
    FlagOption fit{*this, "fit", "scale the picture to the panel, keeping its proportions"};
    FlagOption dither{*this, "dither", "render shades as dots"};
    FlagOption invert{*this, "invert", "swap light and dark, as for an array in which 1 is white"};
    TextOption picture_array{
        *this, {"picture-array", "NAME", "the picture's array, in a source file that has several"}};
    PathOption preview{
        *this,
        {.name = "preview",
         .value = "FILE",
         .help = "write what the panel would show as a PNG file, and draw nothing; needs no fixture",
         .file = FileUse::output,
         .is_job_key = false}};
    FlagOption partial{*this, "partial", "update in display mode 2, without flashing"};
    ValueOption<Area> window{
        *this,
        {"window", "X,Y,WIDTH,HEIGHT", "a partial update of this part of the picture alone"},
        parse_window_area};
    LutOptions lut{*this};
    CelsiusOption temperature{
        *this,
        {"temperature", "CELSIUS", "choose the waveform for this temperature, whatever the sensor says"}};
    VoltsOption vcom{
        *this, {"vcom", "VOLTS", "try this VCOM, such as -1.8, in place of any other; nothing is burned"}};
    KeepVcomOption keep_vcom{*this};
    ValueOption<int> greys{
        *this,
        {"greys", "2|4", "with 4, draw white, light grey, dark grey and black; needs a --lut made for that"},
        parse_grey_count};
    ValueOption<GreyBits> grey_bits{
        *this,
        {"grey-bits", "BITS",
         "those greys' bits in planes 0x24 and 0x26 (default: the profile's, or 00,10,01,11)"},
        parse_grey_bits};
    TextOption segments{
        *this,
        {"segments", "LIST",
         "SSD1621: the segments that are on, by number or by the profile's names; or all, or none"},
        JobForm::list};
    IntegerOption pulse_ms{
        *this,
        {"pulse-ms", "MS", "SSD1621: the length of the update pulse (default: the profile's)"},
        5,
        10'240};
    IntegerOption polarity{
        *this,
        {"polarity", "0|1", "SSD1621: 1 swaps the direction of the pulse (default: the profile's)"},
        0,
        1};
    FlagOption lock{*this, "lock", "SSD1621: lock the registers afterwards"};

    void run(const GlobalOptions& globals, Reply& reply) const override {
        if (preview.given()) {
            write_preview(globals, reply);
        } else {
            ModuleCommand::run(globals, reply);
        }
    }

    Operation operation(const Request& request) const override;
    WaveformUse waveform_use() override { return {.lut = &lut}; }

private:
    [[nodiscard]] bool wants_greys() const;
    [[nodiscard]] Picture picture_for(Canvas canvas, InputFiles& files) const;
    [[nodiscard]] std::variant<FillSteps, Picture> content(const Request& request) const;
    [[nodiscard]] Operation segments_operation(const Setup& setup) const;
    void write_preview(const GlobalOptions& globals, Reply& reply) const;
};

bool DrawCommand::wants_greys() const {
    const bool four = greys.get() == 4;
    if (!four && grey_bits.given()) {
        throw invalid("--grey-bits says how to draw four greys", "add --greys 4");
    }
    return four;
}

Picture DrawCommand::picture_for(Canvas canvas, InputFiles& files) const {
    if (wants_greys()) {
        canvas.colours = Colours::with_greys;
    }
    // With no --lut, --array can only mean the picture's.
    const TextOption& array = picture_array.given() || lut.file.given() ? picture_array : lut.array;
    const PictureOptions layout{.rotate_degrees = rotate.get().value_or(0),
                                .mirror = mirror.given(),
                                .fit = fit.given(),
                                .dither = dither.given(),
                                .invert = invert.given(),
                                .array = array.get().value_or("")};
    if (const auto path = file.get()) {
        return load_picture(files, *path, canvas, layout);
    }
    if (const auto chosen = pattern.get()) {
        allow_one_of({&pattern, &invert});
        return make_pattern(*chosen, canvas, layout);
    }
    throw invalid("there is nothing to draw", "give a picture file, or --pattern card");
}

std::variant<FillSteps, Picture> DrawCommand::content(const Request& request) const {
    if (const auto steps = fill.get()) {
        return *steps;
    }
    return picture_for(request.setup.panel().canvas, request.files);
}

void DrawCommand::write_preview(const GlobalOptions& globals, Reply& reply) const {
    InputFiles files = reply.input_files();
    const Panel panel = panel_from(globals, files, reply);
    if (panel.chip->has(Feature::segments)) {
        throw unsupported("a segment driver shows no picture, so there is none to preview",
                          "leave out --preview");
    }
    allow_one_of({&file, &pattern});
    for (const Option* option : OptionList{&fill, &window, &segments}) {
        allow_one_of({&preview, option});
    }
    const Picture picture = picture_for(panel.canvas, files);
    const Path output = preview.get().value();
    if (to_lower(output.extension().string()) != ".png") {
        throw invalid(output.string() + " is not a name for a PNG file", "end the name in .png");
    }
    write_file(output, to_png(picture, panel.canvas.colours));
    reply.add({"preview", output.string(), "Preview",
               fmt::format("{} ({}x{})", output.string(), picture.width(), picture.height())});
}

Operation DrawCommand::segments_operation(const Setup& setup) const {
    const Panel& panel = setup.panel();
    setup.require(Feature::segments);
    for (const Option* option :
         OptionList{&file, &lut.file, &fill, &partial, &window, &rotate, &mirror, &dither, &fit, &invert,
                    &temperature, &vcom, &greys, &grey_bits, &lut.modes.mode2_sets}) {
        if (option->given()) {
            throw unsupported("a segment driver takes no pictures or waveforms", "use --segments 0,5,10-20")
                .at(option->place());
        }
    }
    std::optional<std::string> list = segments.get();
    if (const auto chosen = pattern.get()) {
        if (chosen != Pattern::white && chosen != Pattern::black) {
            throw unsupported("a segment driver has only the patterns white and black",
                              "use --segments 0,5,10-20");
        }
        list = chosen == Pattern::black ? "all" : "none";
    }
    if (!list) {
        throw invalid("there is nothing to draw", "give --segments 0,5,10-20");
    }
    const std::vector<int> on = parse_number_list(*list, panel.canvas.width, panel.segments.names);
    SegmentOptions update{{on.begin(), on.end()}, panel.segments};
    if (const auto pulse = pulse_ms.get()) {
        update.settings.pulse = std::chrono::milliseconds(*pulse);
    }
    update.settings.inverted = polarity.get().value_or(update.settings.inverted ? 1 : 0) == 1;
    update.settings.lock = update.settings.lock || lock.given();
    return draw_segments(setup, update);
}

Operation DrawCommand::operation(const Request& request) const {
    allow_one_of({&file, &pattern, &fill, &segments});
    if (request.setup.chip().has(Feature::segments) || segments.given() || pulse_ms.given() ||
        polarity.given() || lock.given()) {
        return segments_operation(request.setup);
    }
    const auto area = window.get();
    allow_one_of({&vcom, &keep_vcom});
    const GreyBits bits = grey_bits.get().value_or(request.setup.panel().grey_bits);
    return draw(request.setup, {.content = content(request),
                                .lut = lut.load(request),
                                .temperature = temperature.get(),
                                .partial = partial.given() || area,
                                .window = area,
                                .keep_vcom = keep_vcom.given(),
                                .vcom = vcom.get(),
                                .greys = wants_greys() ? std::optional{bits} : std::nullopt});
}

}  // namespace

std::unique_ptr<Command> draw_command() {
    return std::make_unique<DrawCommand>();
}

}  // namespace epd::cli
