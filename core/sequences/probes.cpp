#include "core/sequences/probes.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/sequences/ram.hpp"
#include "core/sequences/startup.hpp"

namespace epd {
namespace {

// Within the first row of every chip, so that the check holds whichever one is fitted.
constexpr std::size_t link_pattern_size = 16;
// More than a row of any chip.
constexpr std::size_t wrap_pattern_size = 64;

bool all_are(ByteView bytes, std::uint8_t value) {
    return std::ranges::all_of(bytes, [&](std::uint8_t byte) { return byte == value; });
}

bool corner_rows_hold(Link& link) {
    const Chip& chip = link.chip();
    const Bytes first = test_pattern(chip.row_size(), 5);
    const Bytes last = test_pattern(chip.row_size(), 6);
    set_window(link, full_window(chip));
    write_ram(link, Plane::black_white, 0, 0, first);
    write_ram(link, Plane::black_white, 0, chip.gates - 1, last);
    const Later<Bytes> first_read = ask_ram(link, 0, first.size());
    return read_ram(link, chip.gates - 1, last.size()) == last && first_read() == first;
}

std::string like_which(std::size_t row_size) {
    for (const Chip& chip : all_chips()) {
        if (chip.has_red_ram && chip.row_size() == row_size) {
            return fmt::format(" like {}'s", chip.title);
        }
    }
    return "";
}

std::size_t lut_echo(Link& link, std::size_t count) {
    const Bytes pattern = test_pattern(count, 7);
    link.send(Op::write_lut, pattern);
    const Bytes reply = link.read(Op::read_lut, pattern.size());
    return static_cast<std::size_t>(std::ranges::mismatch(pattern, reply).in1 - pattern.begin());
}

Identity identify(Link& link) {
    const Chip& chip = link.chip();
    if (std::string mismatch = ask_row_mismatch(link)(); !mismatch.empty()) {
        return {std::move(mismatch)};
    }
    if (!corner_rows_hold(link)) {
        return {fmt::format("its RAM does not hold {}x{} pixels", chip.sources, chip.gates)};
    }
    const WaveformLayout& layout = chip.waveform;
    const std::size_t size = measure_lut_size(link);
    if (size > layout.set_size) {
        return {fmt::format("its LUT is longer than {} bytes", layout.lut_size)};
    }
    if (size != 0 && size != layout.lut_size && size != layout.set_size) {
        return {fmt::format("its LUT has {} bytes, not {}", size, layout.lut_size)};
    }
    return {.lut_shown = size};
}

}  // namespace

void expect_echo(ByteView written, ByteView read) {
    if (all_are(read, 0x00) || all_are(read, 0xFF)) {
        throw Error(Outcome::no_response, "no-answer",
                    fmt::format("no module answers: everything reads as {:02X}", read.front()),
                    "check that a module is seated and powered; if one is, 'epdflash doctor' finds the wire");
    }
    const auto [sent, got] = std::ranges::mismatch(written, read);
    if (sent != written.end()) {
        throw unreliable_link(fmt::format("byte {} of {} was written as {:02X} and read back as {:02X}",
                                          sent - written.begin(), written.size(), *sent, *got));
    }
}

Later<void> ask_link_check(Link& link) {
    std::vector<std::pair<Bytes, Later<Bytes>>> echoes;
    for (const Target target : link.each_chip()) {
        link.address(target);
        Bytes pattern = test_pattern(link_pattern_size, 0);
        for (int round = 0; round < 2; ++round) {
            write_ram(link, Plane::black_white, 0, 0, pattern);
            echoes.emplace_back(pattern, ask_ram(link, 0, pattern.size()));
            // Each bit goes both ways.
            std::ranges::transform(pattern, pattern.begin(),
                                   [](std::uint8_t byte) { return low_byte(~byte); });
        }
    }
    link.address(link.everyone());
    return [&link, bytewise = link.reads_stay(), echoes = std::move(echoes)] {
        for (const auto& [pattern, echo] : echoes) {
            if (!bytewise && all_are(echo(), pattern.front())) {
                link.note_reads_stay();
                return check_link(link);
            }
            expect_echo(pattern, echo());
        }
    };
}

void check_link(Link& link) {
    ask_link_check(link)();
}

void check_link_at_length(Link& link) {
    const Bytes pattern = test_pattern(2048, 8);
    // Within the RAM of every chip.
    constexpr RamWindow window{.columns = link_pattern_size, .rows = 128};
    set_window(link, window);
    write_ram(link, Plane::black_white, 0, 0, pattern);
    expect_echo(pattern, ask_ram(link, window, pattern.size())());
}

bool pulse_booster(Link& link) {
    link.send(Op::update_stages, {stage::clock_on | stage::analog_on | stage::analog_off | stage::clock_off});
    link.send(Op::activate);
    return link.busy_rises();
}

void check_busy_line(Link& link) {
    if (link.busy_has_pulsed()) {
        return;
    }
    bool rises = false;
    if (link.chip().busy_in_sleep) {
        enter_deep_sleep(link, 1);
        rises = link.busy_rises();
    } else {
        rises = pulse_booster(link);
        link.await({"a start of the booster"});
    }
    reset(link);
    if (!rises) {
        throw never_busy("a test of its wire",
                         "reseat the module, and check the BUSY wire with 'epdflash doctor'");
    }
}

Later<std::optional<std::size_t>> ask_row_size(Link& link) {
    const Bytes pattern = test_pattern(wrap_pattern_size, 3);
    write_ram(link, Plane::black_white, 0, 0, pattern);
    return [pattern, asked = ask_ram(link, 1, 4)]() -> std::optional<std::size_t> {
        const auto second_row = std::ranges::search(pattern, asked());
        if (second_row.empty() || second_row.begin() == pattern.begin()) {
            return std::nullopt;
        }
        return second_row.begin() - pattern.begin();
    };
}

Later<std::string> ask_row_mismatch(Link& link) {
    // The parallel buses are SSD1607's alone, and its datasheet gives two reset values for the window.
    if (is_parallel(link.setup().bus().kind)) {
        return [] { return ""; };
    }
    return [&chip = link.chip(), asked = ask_row_size(link)]() -> std::string {
        const auto size = asked();
        if (!size || size == chip.row_size()) {
            return "";
        }
        return fmt::format("its RAM is {} pixels wide{}, not {}", *size * 8, like_which(*size), chip.sources);
    };
}

std::size_t measure_lut_size(Link& link) {
    const WaveformLayout& layout = link.chip().waveform;
    const std::size_t beyond = is_parallel(link.setup().bus().kind) ? 0 : 4;
    std::size_t size = lut_echo(link, layout.lut_size + beyond);
    if (size == 0) {
        // One spoiled byte must not pass for a chip that does not answer.
        size = lut_echo(link, layout.lut_size + beyond);
    }
    if (size > layout.lut_size) {
        size = lut_echo(link, layout.set_size + beyond);
        reset(link);  // the rest of a set is the voltage registers
    }
    return size;
}

Identity probe_identity(Link& link) {
    Identity identity = identify(link);
    if (!identity.mismatch.empty()) {
        // Noise looks like another chip, but not like the same one twice.
        reset(link);
        const bool repeats = identify(link).mismatch == identity.mismatch;
        reset(link);
        check_link_at_length(link);
        if (!repeats) {
            throw unreliable_link("two probes of the chip's size differ");
        }
    }
    return identity;
}

}  // namespace epd
