#pragma once

#include <functional>

namespace epd {

/// Something that has been asked of the module. Calling it gives the answer, and sends the queue if need be,
/// so all that is asked before the first call shares one round trip.
template <typename Answer>
using Pending = std::function<Answer()>;

}  // namespace epd
