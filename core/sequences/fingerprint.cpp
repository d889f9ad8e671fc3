#include "core/sequences/fingerprint.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>

#include <fmt/format.h>

#include "core/sequences/probes.hpp"
#include "core/sequences/ram.hpp"
#include "core/sequences/startup.hpp"

namespace epd {
namespace {

// More than a row of any chip.
constexpr std::size_t wrap_pattern_size = 128;
constexpr std::size_t marker_size = 4;
// The window of a reset is not known to reach further on a chip that is probed by its rows.
constexpr int rows_after_reset = 300;

bool is_on_parallel_bus(const Link& link) {
    return is_parallel(link.setup().bus().kind);
}

std::optional<std::size_t> offset_of(ByteView part, ByteView whole) {
    const auto found = std::ranges::search(whole, part);
    if (found.empty() || found.begin() == whole.begin()) {
        return std::nullopt;
    }
    return found.begin() - whole.begin();
}

/// The bytes in a RAM row, from where the address wraps in the window that a reset leaves. Nothing if that
/// cannot be told.
Pending<std::optional<std::size_t>> ask_row_size(Link& link) {
    if (!is_on_parallel_bus(link)) {
        const Bytes pattern = test_pattern(wrap_pattern_size, 3);
        write_ram(link, Plane::black_white, 0, 0, pattern);
        return [pattern, asked = ask_ram(link, 1, marker_size)] { return offset_of(asked(), pattern); };
    }
    // The window of these chips may be wider than their RAM, so it is crossed by reading.
    const Bytes marker = test_pattern(marker_size, 9);
    write_ram(link, Plane::black_white, 0, 1, marker);
    set_counters(link, 0, 0);
    return
        [marker, asked = link.ask(link.chip().read_ram, 1 + link.chip().misprinted_row_size + marker_size)] {
            return offset_of(marker, ByteView(asked()).subspan(1));
        };
}

/// A chip that may show another's row size after a reset, and that only its height then gives away.
bool may_pass_for_taller(const Chip& chip) {
    return chip.has_red_ram && chip.misprinted_row_size != 0;
}

/// The rows on which a write to `row` could land in the RAM of such a chip.
std::vector<int> rows_shadowed_by(int row) {
    std::vector<int> rows;
    for (const Chip& chip : all_chips()) {
        if (may_pass_for_taller(chip) && row >= chip.gates && row < 2 * chip.gates) {
            rows.insert(rows.end(), {chip.gates - 1, row - chip.gates, row % 256});
        }
    }
    return rows;
}

/// One bad byte is a fault of the RAM, and no sign of another chip.
bool row_holds(ByteView written, ByteView read) {
    return std::transform_reduce(written.begin(), written.end(), read.begin(), 0, std::plus{},
                                 std::not_equal_to{}) <= 1;
}

Pending<bool> ask_corner_rows_hold(Link& link) {
    const Chip& chip = link.chip();
    const Bytes first = test_pattern(chip.row_size(), 5);
    const Bytes last = test_pattern(chip.row_size(), 6);
    set_window(link, full_window(chip));
    write_ram(link, Plane::black_white, 0, 0, first);
    write_ram(link, Plane::black_white, 0, chip.gates - 1, last);
    for (const int row : rows_shadowed_by(chip.gates - 1)) {
        write_ram(link, Plane::black_white, 0, row, std::span(first).first(marker_size));
    }
    const Pending<Bytes> first_read = ask_ram(link, 0, first.size());
    const Pending<Bytes> last_read = ask_ram(link, chip.gates - 1, last.size());
    return [=] { return row_holds(first, first_read()) && row_holds(last, last_read()); };
}

std::string width_mismatch(const Link& link, std::size_t row_size) {
    const std::vector<const Chip*> chips = chips_on(link.setup().bus().kind, Voice::readable);
    const auto like = std::ranges::find(chips, row_size, &Chip::row_size);
    return fmt::format(
        "its RAM is {} pixels wide{}, not {}", row_size * 8,
        like == chips.end() || (*like)->taller ? "" : fmt::format(" like {}'s", (*like)->title),
        link.chip().sources);
}

std::size_t lut_echo(Link& link, std::size_t count) {
    const Bytes pattern = test_pattern(count, 7);
    link.send(Op::write_lut, pattern);
    const Bytes reply = link.read(Op::read_lut, pattern.size());
    return static_cast<std::size_t>(std::ranges::mismatch(pattern, reply).in1 - pattern.begin());
}

/// Whether a sibling has been put in the place of a chip that holds sixteenths of a degree.
bool drops_fractions(Link& link) {
    if (link.chip().has_whole_degrees() ||
        std::ranges::none_of(siblings_of(link.chip()), &Chip::has_whole_degrees)) {
        return false;
    }
    const Temperature marker{0x195};
    load_temperature(link, {Sensor::forced, marker});
    return ask_temperature(link)() != marker;
}

/// The chips differ in how they take an X address, but 0x12 puts it to 0 on all of them and keeps the RAM.
void go_to_row(Link& link, int row) {
    if (is_on_parallel_bus(link)) {
        return set_counters(link, 0, row);
    }
    link.send(Op::soft_reset);
    link.await({"the software reset"});
    if (row >= rows_after_reset) {
        link.send(Op::y_window, {0x00, 0x00, low_byte(row), low_byte(row >> 8)});
    }
    link.send(Op::y_counter, {low_byte(row), low_byte(row >> 8)});
}

/// The beginning of a row; of a chip whose reads stay at one address, its first byte.
Bytes glance_at_row(Link& link, int row) {
    go_to_row(link, row);
    Bytes bytes = link.read(link.chip().read_ram, 1 + marker_size);
    bytes.erase(bytes.begin());
    if (std::ranges::count(bytes, bytes.front()) == std::ssize(bytes)) {
        bytes.resize(1);
    }
    return bytes;
}

void write_at_row(Link& link, int row, ByteView data) {
    go_to_row(link, row);
    link.send(Op::write_bw_ram, data);
}

std::optional<std::size_t> measure_row_size(Link& link) {
    const Bytes pattern = test_pattern(is_on_parallel_bus(link) ? marker_size : wrap_pattern_size, 3);
    write_at_row(link, 0, pattern);
    const Bytes first = glance_at_row(link, 0);
    expect_echo(std::span(pattern).first(first.size()), first);
    return is_on_parallel_bus(link) ? ask_row_size(link)() : offset_of(glance_at_row(link, 1), pattern);
}

bool has_row(Link& link, int row) {
    const Bytes marker = test_pattern(marker_size, 6);
    write_at_row(link, row, marker);
    for (const int other : rows_shadowed_by(row)) {
        write_at_row(link, other, Bytes{0x00});
    }
    const Bytes read = glance_at_row(link, row);
    return std::ranges::equal(read, std::span(marker).first(read.size()));
}

bool is_taller_than(Link& link, const Chip& chip) {
    return chip.taller && has_row(link, chip.taller->gates - 1);
}

/// Null where `measure` cannot tell the chips apart.
template <typename Measure>
const Chip* greatest_if_unequal(const std::vector<const Chip*>& chips, Measure measure) {
    const bool unequal = std::ranges::adjacent_find(chips, std::not_equal_to{}, measure) != chips.end();
    return unequal ? std::ranges::max(chips, {}, measure) : nullptr;
}

}  // namespace

Candidates find_candidates(Link& link) {
    std::vector<const Chip*> chips = chips_on(link.setup().bus().kind, Voice::readable);
    if (const auto size = measure_row_size(link); size || !is_on_parallel_bus(link)) {
        std::erase_if(chips, [&](const Chip* chip) { return !size || !chip->wraps_at(*size); });
    }
    const auto lut_size = [](const Chip* chip) { return chip->waveform.lut_size; };
    if (const Chip* longest = greatest_if_unequal(chips, lut_size)) {
        const std::size_t size = lut_echo(link, longest->waveform.set_size + 1);
        std::erase_if(chips, [&](const Chip* chip) {
            return size != 0 && size != lut_size(chip) && size != chip->waveform.set_size;
        });
    }
    // Over SPI, the window of a reset reaches the last row of the taller chip on both.
    if (const Chip* tallest = greatest_if_unequal(chips, &Chip::gates);
        tallest != nullptr && !is_on_parallel_bus(link)) {
        const bool is_tall = has_row(link, tallest->gates - 1);
        std::erase_if(chips, [&](const Chip* chip) { return (chip->gates == tallest->gates) != is_tall; });
    }
    if (chips.size() == 1 && is_taller_than(link, *chips.front())) {
        return {.unsupported = chips.front()->taller.value().title};
    }
    return {chips};
}

void check_link_on_any_chip(Link& link) {
    for (unsigned round = 0; round < 16; ++round) {
        const Bytes marker = test_pattern(marker_size, round);
        write_at_row(link, 0, marker);
        const Bytes read = glance_at_row(link, 0);
        expect_echo(std::span(marker).first(read.size()), read);
    }
}

Pending<std::string> ask_ram_mismatch(Link& link) {
    const auto row_size = ask_row_size(link);
    const Pending<bool> corners_hold = ask_corner_rows_hold(link);
    return [&link, row_size, corners_hold]() -> std::string {
        const Chip& chip = link.chip();
        if (const auto size = row_size(); size && !chip.wraps_at(*size)) {
            return width_mismatch(link, *size);
        }
        return corners_hold() ? ""
                              : fmt::format("its RAM does not hold {}x{} pixels", chip.sources, chip.gates);
    };
}

std::size_t measure_lut_size(Link& link) {
    const WaveformLayout& layout = link.chip().waveform;
    const std::size_t beyond = is_on_parallel_bus(link) ? 0 : 4;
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

Fingerprint take_fingerprint(Link& link) {
    const Chip& chip = link.chip();
    if (std::string mismatch = ask_ram_mismatch(link)(); !mismatch.empty()) {
        return {std::move(mismatch)};
    }
    const WaveformLayout& layout = chip.waveform;
    const std::size_t size = measure_lut_size(link);
    if (size > layout.set_size) {
        return {fmt::format("its LUT is longer than {} bytes", layout.lut_size)};
    }
    if (size != 0 && size != layout.lut_size && size != layout.set_size) {
        return {fmt::format("its LUT has {} bytes, not {}", size, layout.lut_size)};
    }
    if (size == 0 && drops_fractions(link)) {
        return {"it holds temperatures in whole degrees"};
    }
    if (is_taller_than(link, chip)) {
        return {fmt::format("its RAM has {} rows, not {}", chip.taller.value().gates, chip.gates)};
    }
    if (chip.taller) {
        set_window(link, full_window(chip));
    }
    return {.lut_shown = size};
}

}  // namespace epd
