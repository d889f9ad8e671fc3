#include "core/operations/draw.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "core/operations/findings.hpp"
#include "core/operations/lut.hpp"
#include "core/sequences/segment_driver.hpp"

namespace epd {
namespace {

/// Returns the code in the module's OTP; 0 if it has none or it cannot be read.
std::uint8_t wake_and_read_vcom(Unit& unit) {
    if (unit.setup().readable()) {
        return unit.otp.wake_and_read_registers().vcom;
    }
    unit.module.wake();
    return 0;
}

/// A burned VCOM was measured on this very glass, so it wins over the LUT's and the profile's. It is written
/// again because SSD1680 overwrites the register whenever it loads a set.
void apply_vcom(Unit& unit, std::uint8_t burned, const Drive& drive, bool keep) {
    const auto code_in = [&](const DriveRegisters& registers) -> std::uint8_t {
        const auto found = registers.find(Op::write_vcom);
        return keep || found == registers.end() ? 0 : found->second.front();
    };
    const auto candidates = std::to_array<std::pair<std::uint8_t, std::string_view>>(
        {{burned, "otp"},
         {code_in(drive.registers), "lut"},
         {code_in(unit.setup().panel().drive), "profile"}});
    const auto* chosen =
        std::ranges::find_if(candidates, [](const auto& candidate) { return candidate.first != 0; });
    if (chosen == candidates.end()) {
        return;
    }
    const auto [code, source] = *chosen;
    const std::string volts = to_string(vcom_volts(unit.chip(), code));
    unit.link().send(Op::write_vcom, {code});
    unit.scribe.note(
        {"vcom_source", std::string(source), "VCOM", fmt::format("{} (from: {})", volts, source)});
    if (!unit.setup().readable()) {
        unit.scribe.warn(
            fmt::format("the {}'s VCOM of {} is used, since a burned one cannot be read on this link; "
                        "--keep-vcom leaves the module's own",
                        source, volts));
    }
}

void check_fill(const Setup& setup, const FillSteps& steps) {
    setup.require(Feature::pattern_fill);
    for (const auto& [step, most] :
         {std::pair{steps.width, setup.chip().sources}, {steps.height, setup.chip().gates}}) {
        if (step != most && (step < 8 || step > most || !std::has_single_bit(static_cast<unsigned>(step)))) {
            throw invalid(fmt::format("{} cannot fill in steps of {} pixels", setup.chip().title, step),
                          fmt::format("use 8, 16, 32 and so on, or the chip's whole {}", most));
        }
    }
}

void check_partial(const Setup& setup, const DrawOptions& options) {
    const Canvas& canvas = setup.panel().canvas;
    const auto* picture = std::get_if<Picture>(&options.content);
    if (picture == nullptr) {
        throw invalid("the chip's pattern fill cannot be a partial update",
                      "leave out --partial and --window");
    }
    for (int i = 0; i < canvas.width * canvas.height; ++i) {
        if (picture->at(i % canvas.width, i / canvas.width) == Ink::accent) {
            throw unsupported(
                "a partial update needs the colour plane for the old picture, so it cannot draw colour",
                "use a black and white picture, or a full refresh");
        }
    }
    if (!setup.chip().has_red_ram && (options.window || !options.lut)) {
        throw unsupported(fmt::format("{} has no partial display mode, and its old picture cannot be written",
                                      setup.chip().title),
                          "draw the whole picture with --partial and a partial waveform as --lut");
    }
    if (const auto& area = options.window;
        area && (area->x + area->width > canvas.width || area->y + area->height > canvas.height)) {
        throw invalid(
            fmt::format("the window reaches outside the panel's {}x{} pixels", canvas.width, canvas.height),
            "give X,Y,WIDTH,HEIGHT in the panel's own orientation");
    }
}

/// The picture inside the window, and what the RAM held around it.
Picture within_window(Unit& unit, const Picture& picture, const Area& window) {
    Picture merged(picture.width(), picture.height());
    if (unit.setup().readable()) {
        reset(unit.link());
        merged = read_picture(unit.link());
    }
    for (int y = window.y; y < window.y + window.height; ++y) {
        for (int x = window.x; x < window.x + window.width; ++x) {
            merged.set(x, y, picture.at(x, y));
        }
    }
    return merged;
}

/// Section 9.1 of SSD1619A rev 0.10, and 10.1 of SSD1607 rev 0.20.
void draw_pixels(Unit& unit, const DrawOptions& options, const LutChoice& choice) {
    Link& link = unit.link();
    const Picture* picture = std::get_if<Picture>(&options.content);
    // Before anything else uses the RAM.
    const auto merged =
        options.window ? std::optional{within_window(unit, *picture, *options.window)} : std::nullopt;

    std::uint8_t burned = wake_and_read_vcom(unit);
    // The second chip of a pair is given the first one's set.
    const bool from_host = choice.host || (link.panel().chips > 1 && unit.setup().readable());
    const Drive drive = from_host ? fetch_drive(unit, choice) : Drive{};
    if (from_host) {
        send_initial_code(link, drive);
    } else {
        const Later<void> check_own_set = ask_own_set_check(unit, choice);
        send_initial_code(link);
        load_lut_from_otp(link, choice.mode);
        check_own_set();
        // SSD1680's sets bring a VCOM with them, which the profile's must not override either.
        if (burned == 0 && unit.setup().readable() && link.panel().drive.contains(Op::write_vcom)) {
            burned = read_registers(link).vcom;
        }
    }
    apply_vcom(unit, burned, drive, options.keep_vcom);
    const std::string source = choice.host ? "host" : "otp";
    unit.scribe.note({"waveform", source, "Waveform", choice.host ? "from the host" : "the module's own"});

    if (picture == nullptr) {
        fill_checkerboard(link, std::get<FillSteps>(options.content));
    } else if (choice.mode == DisplayMode::partial) {
        write_partial(link, merged ? *merged : *picture,
                      options.window.value_or(Area{0, 0, picture->width(), picture->height()}));
    } else {
        write_picture(link, *picture);
    }
    const Duration start = link.bus().clock().now();
    refresh(link, choice.mode);
    const std::int64_t milliseconds = (link.bus().clock().now() - start) / 1ms;
    unit.scribe.note({"refresh_ms", milliseconds, "Refresh",
                      fmt::format("{:.2f} s", static_cast<double>(milliseconds) / 1000)});
}

}  // namespace

Operation init(const Setup& setup, const InitOptions& options) {
    if (setup.chip().has(Feature::segments)) {
        return {.run = [](Unit& unit) {
            SegmentDriver driver(unit.link());
            driver.power_up(unit.setup().panel().segments);
            driver.power_down();
        }};
    }
    return {.run = [options](Unit& unit) {
        const std::uint8_t burned = wake_and_read_vcom(unit);
        send_initial_code(unit.link());
        apply_vcom(unit, burned, {}, options.keep_vcom);
    }};
}

Operation draw(const Setup& setup, DrawOptions options) {
    setup.require(Feature::pixels);
    if (const auto* steps = std::get_if<FillSteps>(&options.content)) {
        check_fill(setup, *steps);
    }
    if (options.partial) {
        check_partial(setup, options);
    }
    const bool mode_2 = options.partial && setup.chip().has_red_ram;
    const LutChoice choice = choose_lut(setup, options.lut, options.temperature,
                                        mode_2 ? DisplayMode::partial : DisplayMode::full);
    if (!choice.host && setup.panel().needs_host_waveform) {
        throw invalid(
            fmt::format("panel '{}' has no waveform in its OTP, and no LUT was given", setup.panel().name),
            "give the panel maker's waveform with --lut FILE");
    }
    return {
        .run = [options = std::move(options), choice](Unit& unit) { draw_pixels(unit, options, choice); }};
}

Operation draw_segments(const Setup& setup, const SegmentOptions& options) {
    setup.require(Feature::segments);
    static_cast<void>(pulse_code(options.settings.pulse));
    return {.run = [options](Unit& unit) {
        SegmentDriver driver(unit.link());
        driver.power_up(options.settings);
        driver.update(options.segments, options.settings);
        driver.power_down();
        const std::string on = fmt::format("{}", fmt::join(options.segments, ","));
        unit.scribe.note(
            {"segments", on, "Segments on",
             fmt::format("{} of {}", options.segments.size(), unit.setup().panel().canvas.width)});
        if (options.settings.lock) {
            driver.lock();
            unit.scribe.note({"locked", true, "Registers", "locked until the next reset"});
        }
    }};
}

}  // namespace epd
