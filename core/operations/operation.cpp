#include "core/operations/operation.hpp"

#include <fmt/core.h>

#include "core/base/error.hpp"

namespace epd {

bool require_burn(const Setup& setup, Feature feature, const BurnOptions& options) {
    setup.require(feature);
    const bool write_only = !setup.chip().readable_over(setup.bus().kind);
    if (!write_only || !options.assume_blank) {
        try {
            setup.require_readback("a safe burn");
        } catch (const Error& error) {
            throw write_only
                ? unsupported(error.what(), error.hint() + "; or give --assume-blank to burn unverified")
                : error;
        }
    }
    setup.require_vpp();
    return write_only;
}

std::string evidence_line(const Chip& chip, Feature feature) {
    if (chip.evidence(feature) == Evidence::datasheet) {
        return fmt::format("evidence: datasheet ({} rev {})", chip.title, chip.revision);
    }
    return fmt::format("evidence: {} ({} rev {} gives no sequence for this)",
                       to_string(chip.evidence(feature)), chip.title, chip.revision);
}

}  // namespace epd
