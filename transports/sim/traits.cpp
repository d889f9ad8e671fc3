#include "transports/sim/traits.hpp"

#include <array>

#include "core/text/names.hpp"

namespace epd::sim {

std::span<const std::string_view> trait_names() {
    static constexpr auto all = std::to_array<std::string_view>(
        {"vpp-from-reset", "load-hidden", "lut-is-set", "no-0x33", "no-crc", "read-stays",
         "slot-from-register", "soft-reset-clears", "load-keeps-lut", "reset-loses-ram", "busy-after-reset",
         "slow-booster", "long-refresh", "crc-is-status", "needs-soft-start", "sdo-apart", "384-gates"});
    static_assert(all.size() == static_cast<std::size_t>(Trait::gates_384) + 1);
    return all;
}

Traits::Traits(std::span<const std::string> given) {
    for (const std::string& name : given) {
        present_.set(choose("trait", name, trait_names()));
    }
}

}  // namespace epd::sim
