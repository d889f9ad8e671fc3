#include "tests/cli/modules/matrix.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace epd::test {
namespace {

constexpr std::string_view page_top = R"(# What works where

To see whether an operation works on your chip and bus, look it up below. A `-` means that it does not, and so does a bus
that is not listed for the chip. The command then ends with exit code 6, and a hint at what would work:

```console
$ epdflash --panel ssd1607 --fixture ft232h status
error: the status needs to read from the chip, and SSD1607 cannot be read over SPI
 hint: use the 8080 or 6800 bus, as fixture ft232h-8080 does
$ echo $?
6
```

Every other cell gives the evidence that the operation works. **None of it has been run on silicon.** The tests run every
cell on the simulator, and the chips take turns on a stand-in for each adapter.

| Evidence | Meaning |
|---|---|
| datasheet | That chip's datasheet describes the operation |
| field | Public firmware or a public report shows the operation working on real parts |
| derived | The operation is taken from a sibling chip, or inferred |

## Chips and buses

)";

constexpr std::string_view page_end = R"(
SSD1607 and SSD1608 cannot be read over SPI. With `--assume-blank` you can still burn them over SPI, but the burn cannot be checked and
ends as `unverified`.

[The controllers](chips.md) says why the waveform of SSD1681 and SSD1608 cannot be burned. SSD1675B and SSD1677 have no spare
VCOM slot.

On a fixture with `readback = false`, only `init`, `doctor`, `sleep`, `draw` and the writes of `raw` work.

## Adapters

If an operation works on a bus, it works on every adapter that has that bus.

| Adapter | spi4 | spi3 | 8080 | 6800 | spi32 |
|---|---|---|---|---|---|
| FT232H, FT2232H | yes | yes | yes | yes | yes |
| FT4232H, FT2232D | yes | yes | - | - | yes |
| CH341A | yes | yes | - | - | yes |
| Simulator | yes | yes | yes | yes | yes |

This page is generated from the tables in `core/chips`, and a test fails when it is out of date. To rewrite it, run the
tests with `EPDFLASH_WRITE_DOCS=1`.
)";

/// The buses on which a chip can do the same.
struct Column {
    const Chip* chip;
    BusKind bus;
    std::string title;
};

std::vector<Column> matrix_columns() {
    std::vector<Column> columns;
    for (const Chip& chip : all_chips()) {
        for (const BusKind bus : chip.buses) {
            if (!columns.empty() && columns.back().chip == &chip &&
                chip.readable_over(bus) == chip.readable_over(columns.back().bus)) {
                columns.back().title += fmt::format(", {}", to_string(bus));
            } else {
                columns.push_back({&chip, bus, fmt::format("{}<br>{}", chip.title, to_string(bus))});
            }
        }
    }
    return columns;
}

template <typename Cell>
std::string table_line(const std::string& first, Cell cell) {
    std::string line = "| " + first;
    for (const Column& column : matrix_columns()) {
        line += fmt::format(" | {}", cell(column));
    }
    return line + " |\n";
}

std::string_view cell_text(Evidence evidence) {
    return evidence == Evidence::none ? "-" : to_string(evidence);
}

}  // namespace

std::span<const MatrixRow> matrix_rows() {
    using enum Feature;
    constexpr bool reads = true;
    constexpr bool writes = false;
    static const std::string later = " ssd1683 ssd1680a ssd1675b ssd1677";
    static const std::string dumped = "ssd1680 ssd1675a ssd1619a" + later;
    static const std::string newer = dumped + " ssd1681";
    static const std::string pixel = newer + " ssd1607 ssd1608";
    static const std::string all = pixel + " ssd1621";
    static const std::vector<MatrixRow> rows{
        {"doctor", all, writes, {pixels, segments}},
        {"init", all, writes, {pixels, segments}},
        {"status", all, reads, {Feature::status}},
        {"temperature", all, reads, {Feature::temperature}},
        {"sleep", all, writes, {Feature::sleep}},
        {"raw WRITE", all, writes, {pixels, segments}},
        {"raw READ", all, reads, {pixels, segments}},
        {"draw --pattern card --lut FILE", pixel, writes, {pixels}},
        {"draw --partial --pattern checker --lut FILE", pixel, writes, {partial_update}},
        {"draw --fill 8x8 --lut FILE", newer, writes, {pattern_fill}},
        {"draw --segments 0-9", "ssd1621", writes, {segments}},
        {"detect-vci", newer, reads, {supply_detection}},
        {"detect-hv", newer, reads, {supply_detection}},
        {"program-ws-otp BANK", dumped + " ssd1607", reads, {waveform_burn}},
        {"vcom-sense", pixel, reads, {vcom_sensing}},
        {"program-vcom-otp", pixel, reads, {vcom_burn}},
        {"program-user-id --text ID", newer, reads, {user_id}},
        {"program-user-id --waveform-version VERSION", pixel, reads, {waveform_version}},
        {"program-user-id --mode2-sets 8-15", "ssd1680 ssd1675a ssd1681" + later, reads, {display_modes}},
        {"program-init-otp --hex CODE", "ssd1680 ssd1681" + later, reads, {init_code}},
        {"read-otp --compare BANK", pixel, reads, {waveform_check}},
        {"read-otp --output IMAGE", dumped, reads, {waveform_dump}},
        {"read-lut --at 23", pixel, reads, {waveform_check}},
        {"ram-test", pixel, reads, {pixels}},
        {"crc", newer, reads, {Feature::crc}},
    };
    return rows;
}

Evidence evidence_for(const MatrixRow& row, const Chip& chip, BusKind bus) {
    const auto found = std::ranges::find_if(row.features, [&](Feature feature) { return chip.has(feature); });
    if (found == row.features.end() || !chip.speaks(bus) || (row.reads && !chip.readable_over(bus))) {
        return Evidence::none;
    }
    return chip.evidence(*found);
}

std::string support_page() {
    std::string page(page_top);
    page += table_line("Operation", [](const Column& column) { return column.title; });
    page += table_line("---", [](const Column&) { return "---"; });
    for (const MatrixRow& row : matrix_rows()) {
        page += table_line("`" + row.command + "`", [&](const Column& column) {
            return cell_text(evidence_for(row, *column.chip, column.bus));
        });
    }
    page += table_line("`draw` on a pair of chips", [](const Column& column) {
        return cell_text(column.chip->evidence(Feature::cascade));
    });
    return page.append(page_end);
}

}  // namespace epd::test
