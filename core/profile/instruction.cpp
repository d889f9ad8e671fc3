#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/profile/panel.hpp"
#include "core/text/values.hpp"

namespace epd {

Instruction parse_instruction(const Chip& chip, std::string_view text) {
    const std::size_t equals = text.find('=');
    Bytes bytes = parse_hex(text.substr(0, equals));
    if (equals != std::string_view::npos) {
        if (bytes.size() != 1) {
            throw invalid(quote(text) + " has more than one byte before the =", "write it like 01=F9 00 00");
        }
        if (const std::string_view data = trim(text.substr(equals + 1)); !data.empty()) {
            append(bytes, parse_hex(data));
        }
    }
    const Op op{bytes.front()};
    if (chip.burns(op)) {
        throw invalid(fmt::format("command 0x{:02X} burns OTP and cannot be sent by hand", bytes.front()),
                      "use one of the program-* commands, which plan, confirm and verify a burn");
    }
    return {op, Bytes(bytes.begin() + 1, bytes.end())};
}

}  // namespace epd
