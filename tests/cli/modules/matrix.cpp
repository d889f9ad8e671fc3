#include "tests/cli/modules/matrix.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace epd::test {
namespace {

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

/// A line of the table, from its second column on.
template <typename Cell>
std::string table_cells(Cell cell) {
    std::string cells;
    for (const Column& column : matrix_columns()) {
        cells += fmt::format(" | {}", cell(column));
    }
    return cells + " |\n";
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

std::string support_table() {
    struct TableLine {
        std::string operations;
        std::string cells;
    };
    std::vector<TableLine> lines{
        {"Operation", table_cells([](const Column& column) { return column.title; })},
        {"---", table_cells([](const Column&) { return "---"; })}};
    for (const MatrixRow& row : matrix_rows()) {
        const std::string cells = table_cells(
            [&](const Column& column) { return cell_text(evidence_for(row, *column.chip, column.bus)); });
        // Operations with the same evidence share a line.
        if (const auto same = std::ranges::find(lines, cells, &TableLine::cells); same != lines.end()) {
            same->operations += fmt::format("<br>`{}`", row.command);
        } else {
            lines.push_back({fmt::format("`{}`", row.command), cells});
        }
    }
    lines.push_back({"`draw` on a pair of chips", table_cells([](const Column& column) {
                         return cell_text(column.chip->evidence(Feature::cascade));
                     })});
    std::string table;
    for (const auto& [operations, cells] : lines) {
        table.append("| ").append(operations).append(cells);
    }
    return table;
}

}  // namespace epd::test
