#include "core/operations/draw.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "core/operations/draw_vcom.hpp"
#include "core/operations/findings.hpp"
#include "core/operations/lut.hpp"
#include "core/operations/refresh.hpp"
#include "core/sequences/probes.hpp"
#include "core/sequences/ram.hpp"
#include "core/sequences/segment_driver.hpp"
#include "core/waveform/lut.hpp"
#include "core/waveform/set_vcom.hpp"

namespace epd {
namespace {

/// Returns the code in the module's OTP; 0 if it has none or it cannot be read.
std::uint8_t wake_and_read_vcom(Unit& unit) {
    if (unit.setup().readable()) {
        return unit.otp.wake_and_ask_registers()().vcom;
    }
    unit.module.wake();
    return 0;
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

/// The picture inside the window, and what the RAM held around it. Comes before anything else uses the RAM.
Picture within_window(Unit& unit, const Picture& picture, const Area& window) {
    Picture merged(picture.width(), picture.height());
    if (Link& link = unit.link(); unit.setup().readable()) {
        const bool read_right = link.chip_state().reads_stay();
        reset(link);
        merged = read_picture(link);
        set_window(link, full_window(unit.chip()));
        check_link(link);
        if (link.chip_state().reads_stay() && !read_right) {
            merged = read_picture(link);
        }
    }
    for (int y = window.y; y < window.y + window.height; ++y) {
        for (int x = window.x; x < window.x + window.width; ++x) {
            merged.set(x, y, picture.at(x, y));
        }
    }
    return merged;
}

/// What `draw` learns of a module in one round trip after the reset.
struct FirstLook {
    /// See `wake_and_read_vcom`.
    std::uint8_t burned = 0;
    bool other_chip = false;
};

/// A picture or an initial code does no harm to another chip, so these go on.
bool warn_of_other_chip(Unit& unit, const Identity& identity) {
    if (!identity.mismatch.empty()) {
        unit.recorder.warn(fmt::format("the chip does not look like the profile's {}: {}", unit.chip().title,
                                       identity.mismatch));
    }
    return !identity.mismatch.empty();
}

FirstLook wake_and_look(Unit& unit) {
    if (!unit.setup().readable()) {
        return {wake_and_read_vcom(unit)};
    }
    const Pending<Registers> registers = unit.otp.wake_and_ask_registers();
    const Pending<Identity> identity = unit.link().chip_state().identify(Depth::ram);
    const std::uint8_t burned = registers().vcom;
    return {burned, warn_of_other_chip(unit, identity())};
}

/// Sends the initial code and loads the module's own set, with the VCOM that firmware would get. Returns the
/// set, if the chip can show it.
std::optional<Drive> load_own_set(Unit& unit, const LutChoice& choice, const FirstLook& look,
                                  const VcomWish& request) {
    Link& link = unit.link();
    const bool readable = unit.setup().readable();
    const bool in_set = vcom_offset(unit.chip()).has_value();
    std::optional<Drive> drive;
    // The second chip of a pair is given the first one's set.
    const bool is_pair = readable && link.panel().chips > 1;
    if (look.other_chip && !is_pair) {
        load_temperature(link, choice.temperature);  // its OTP has the sets elsewhere
    } else if (readable) {
        // Public drivers leave a pair on one chip select to load its sets, so that will do where none can be
        // read.
        drive = link.each_readable_chip().size() > 1 ? fetch_drive(unit, choice) : own_drive(unit, choice);
    } else {
        load_temperature(link, choice.temperature);
        unit.recorder.warn(
            "nothing can be read on this link, so whether the module has a waveform of its own is not known");
    }
    const bool shared = is_pair && drive;
    if (link.panel().chips > 1 && !shared) {
        unit.recorder.warn(
            "the second chip loads its waveform from its own OTP, which cannot be read here: if that is "
            "blank, "
            "only half the glass is drawn; --lut gives both chips a waveform");
    }
    send_initial_code(link, shared ? *drive : Drive{});
    if (!shared) {
        load_lut_from_otp(link, choice.mode);
    }
    std::uint8_t code = 0;
    if (in_set && readable && !request.code) {
        code = drive ? drive->registers.at(Op::write_vcom).front() : read_registers(link).vcom;
        if (shared) {
            link.send(Op::write_vcom, {code});
        }
        note_vcom_source(unit, code, "otp");
        // The profile's serves only a module that has none at all.
        if (code == 0 && look.burned == 0) {
            apply_vcom(unit, 0, {}, request);
        }
    } else {
        code = apply_vcom(unit, look.burned, {}, request);
    }
    if (readable && code == 0) {
        unit.recorder.warn(
            fmt::format("the module's own VCOM is 00, so its pictures may fade or ghost; {} burns one",
                        in_set && unit.chip().has(Feature::waveform_burn) ? "program-ws-otp --vcom"
                                                                          : "program-vcom-otp"));
    }
    return drive;
}

/// Where each display mode has its own layout, a LUT that is run in the other one drives the glass with
/// nonsense.
DisplayMode mode_for(Unit& unit, const DrawOptions& options, const LutChoice& choice, const Drive& drive) {
    if (unit.chip().waveform.mode_2_groups == 0) {
        return choice.mode;
    }
    // Only the layout of mode 2 has four rows.
    const DisplayMode needed = options.greys ? DisplayMode::partial : choice.mode;
    const auto stated = choice.host.value().modes.mode_of(drive.index);
    const DisplayMode likely = stated.value_or(likely_mode(unit.chip(), drive.lut).value_or(needed));
    if (likely != needed) {
        unit.recorder.warn(
            likely == DisplayMode::partial
                ? "the LUT looks laid out for display mode 2, so it is run in that mode; if it is made for "
                  "four greys, add --greys 4"
                : "the LUT looks laid out for display mode 1, and this needs mode 2; check it with 'ws "
                  "show'");
    }
    return std::max(needed, likely);
}

void check_greys(const Setup& setup, const DrawOptions& options) {
    if (!setup.chip().has_red_ram) {
        throw unsupported(fmt::format("{} has one RAM plane, and four greys need two", setup.chip().title),
                          "leave out --greys; --dither gives shades as dots");
    }
    if (!options.lut) {
        throw invalid("four greys need a waveform that is made for them", "give it with --lut FILE");
    }
    if (options.partial || !std::holds_alternative<Picture>(options.content)) {
        throw invalid("four greys need both planes for the picture",
                      "leave out --partial, --window and --fill");
    }
}

/// Section 9.1 of SSD1619A rev 0.10, and 10.1 of SSD1607 rev 0.20.
void draw_pixels(Unit& unit, const DrawOptions& options, const LutChoice& choice, const VcomWish& request) {
    Link& link = unit.link();
    const Picture* picture = std::get_if<Picture>(&options.content);
    const auto merged =
        options.window ? std::optional{within_window(unit, *picture, *options.window)} : std::nullopt;

    const FirstLook look = wake_and_look(unit);
    std::optional<Drive> drive;
    if (choice.host) {
        drive = fetch_drive(unit, choice);
        send_initial_code(link, *drive);
        apply_vcom(unit, look.burned, *drive, request);
    } else {
        drive = load_own_set(unit, choice, look, request);
    }
    const std::string source = choice.host ? "host" : "otp";
    unit.recorder.note({"waveform", source, "Waveform", choice.host ? "from the host" : "the module's own"});

    const DisplayMode mode = choice.host ? mode_for(unit, options, choice, *drive) : choice.mode;
    if (picture == nullptr) {
        fill_checkerboard(link, std::get<FillSteps>(options.content));
    } else if (options.greys) {
        write_greys(link, *picture, *options.greys);
    } else if (mode == DisplayMode::partial) {
        write_partial(link, merged ? *merged : *picture,
                      options.window.value_or(Area{0, 0, picture->width(), picture->height()}));
    } else {
        write_picture(link, *picture);
    }
    refresh_and_judge(unit, mode, drive, [&] {
        // Ping-pong may have swapped the planes, and the next window reads the picture around it from them.
        if (mode == DisplayMode::partial && picture != nullptr && !options.greys && unit.setup().readable()) {
            write_partial(link, merged ? *merged : *picture, {});
        }
    });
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
        if (ChipState& chip = unit.link().chip_state(); unit.setup().readable() && !chip.identity()) {
            unit.module.wake();
            warn_of_other_chip(unit, chip.identify(Depth::whole)());
        }
        const std::uint8_t burned = wake_and_read_vcom(unit);
        send_initial_code(unit.link());
        apply_vcom(unit, burned, {}, {.keep = options.keep_vcom});
    }};
}

Operation draw(const Setup& setup, DrawOptions options) {
    setup.require(Feature::pixels);
    if (const auto* steps = std::get_if<FillSteps>(&options.content)) {
        check_fill(setup, *steps);
    }
    if (options.greys) {
        check_greys(setup, options);
    }
    const VcomWish request{options.keep_vcom, options.vcom
                                                  ? std::optional{vcom_code(setup.chip(), *options.vcom)}
                                                  : std::nullopt};
    if (options.partial) {
        check_partial(setup, options);
    }
    const bool mode_2 = (options.partial && setup.chip().has_red_ram) ||
                        (options.greys && setup.chip().waveform.mode_2_groups > 0);
    const LutChoice choice = choose_lut(setup, options.lut, options.temperature,
                                        mode_2 ? DisplayMode::partial : DisplayMode::full);
    if (!choice.host && setup.panel().needs_host_waveform) {
        throw invalid(
            fmt::format("panel '{}' has no waveform in its OTP, and no LUT was given", setup.panel().name),
            "give the panel maker's waveform with --lut FILE");
    }
    return {.run = [options = std::move(options), choice, request](Unit& unit) {
        draw_pixels(unit, options, choice, request);
    }};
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
        unit.recorder.note(
            {"segments", on, "Segments on",
             fmt::format("{} of {}", options.segments.size(), unit.setup().panel().canvas.width)});
        if (options.settings.lock) {
            driver.lock();
            unit.recorder.note({"locked", true, "Registers", "locked until the next reset"});
        }
    }};
}

}  // namespace epd
