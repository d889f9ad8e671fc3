#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/chips/chip.hpp"

namespace epd::test {

/// One row of the support matrix.
struct MatrixRow {
    /// The words in capitals stand for something that suits the chip.
    std::string command;
    /// The chips whose datasheets have the commands for it. The program is tested against this list, which
    /// owes nothing to its own tables.
    std::string chips;
    bool reads = false;
    /// Where the chip tables keep its evidence: under the first of these that the chip has.
    std::vector<Feature> features;
};

/// In an order that one module can go through.
[[nodiscard]] std::span<const MatrixRow> matrix_rows();

/// What the chip tables say of a row on a bus.
[[nodiscard]] Evidence evidence_for(const MatrixRow& row, const Chip& chip, BusKind bus);

/// The table of operations in docs/chips.md, from the chip tables.
[[nodiscard]] std::string support_table();

}  // namespace epd::test
