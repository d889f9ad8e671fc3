#pragma once

namespace epd {

/// How a glass is joined to its chip or chips, which the engine allows for and the simulator builds.
struct GlassWiring {
    /// The top row is on the last gate line in use.
    bool gates_reversed = false;
    /// The upper half is on the even gates, and the lower half on the odd ones: SM of command 0x01.
    bool gates_split = false;
    /// The chips of a pair share one chip select, and the second takes each opcode with 0x80 added.
    bool pair_by_opcode = false;
    /// The second chip is turned round, so that its sources run from right to left.
    bool second_reversed = false;
    /// Columns at the seam that are in the RAM of both chips.
    int overlap = 0;
    /// Gate lines before the glass begins.
    int gate_offset = 0;
};

}  // namespace epd
