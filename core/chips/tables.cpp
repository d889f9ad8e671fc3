#include "core/chips/ssd1607.hpp"
#include "core/chips/ssd1608.hpp"
#include "core/chips/ssd1619a.hpp"
#include "core/chips/ssd1621.hpp"
#include "core/chips/ssd1675a.hpp"
#include "core/chips/ssd1675b.hpp"
#include "core/chips/ssd1677.hpp"
#include "core/chips/ssd1680.hpp"
#include "core/chips/ssd1680a.hpp"
#include "core/chips/ssd1681.hpp"
#include "core/chips/ssd1683.hpp"

namespace epd {

std::span<const Chip> all_chips() {
    using namespace tables;
    // Where several fit a file or a module, the earliest is taken.
    static constexpr std::array chips{ssd1680, ssd1675a, ssd1619a, ssd1607, ssd1621, ssd1681,
                                      ssd1683, ssd1680a, ssd1675b, ssd1677, ssd1608};
    return chips;
}

}  // namespace epd
