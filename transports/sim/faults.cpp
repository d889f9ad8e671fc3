#include "transports/sim/faults.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/base/error.hpp"
#include "core/text/names.hpp"

namespace epd::sim {
namespace {

/// In the order of Fault.
constexpr auto names = std::to_array<std::string_view>({
    "empty-socket",
    "busy-stuck",
    "busy-stuck-in-burn",
    "dead-vpp",
    "weak-bit",
    "noisy-link",
    "corrupt-staging",
    "ignore-0x31",
    "ignore-0x31-after-burn",
    "ignore-0x33",
    "registers-read-otp",
    "low-vci",
    "hv-not-ready",
    "restart-in-refresh",
    "short-refresh",
    "no-external-sensor",
    "removed-in-burn",
    "removed-after-burn",
    "sda-not-returned",
    "busy-floating",
    "busy-grounded",
    "reset-not-connected",
    "dc-cs-swapped",
    "wrong-bus-mode",
    "stuck-ram",
    "shared-ram-row",
    "no-clock",
    "clock-stops",
    "dead-sensor",
    "ignore-lock",
    "other-family",
});
static_assert(names.size() == static_cast<std::size_t>(Fault::other_family) + 1);

template <typename Number>
std::optional<Number> number(std::string_view text) {
    Number value{};
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    return result.ec == std::errc{} && result.ptr == end ? std::optional(value) : std::nullopt;
}

/// Takes `mark` and what follows it off the end of `text`.
std::optional<std::string_view> split_off(std::string_view& text, char mark) {
    const std::size_t at = text.find(mark);
    if (at == std::string_view::npos) {
        return std::nullopt;
    }
    const std::string_view tail = text.substr(at + 1);
    text = text.substr(0, at);
    return tail;
}

int parse_value(Fault fault, std::string_view name, std::string_view text) {
    const auto bad = [&](std::string_view form) {
        return invalid(fmt::format("the fault {} does not take the value \"{}\"", name, text),
                       fmt::format("write {}{}", name, form));
    };
    switch (fault) {
    case Fault::weak_bit:
        if (text != "once") {
            throw bad(" or weak-bit=once");
        }
        return 1;
    case Fault::low_vci: {
        const double volts = number<double>(text).value_or(0);
        if (std::isnan(volts) || volts < 1 || volts > 4) {
            throw bad("=VOLTS, from 1 to 4");
        }
        return static_cast<int>(std::lround(volts * 1000));
    }
    case Fault::stuck_ram:
        if (const int byte = number<int>(text).value_or(-1); byte >= 0) {
            return byte;
        }
        throw bad("=BYTE, counted from 0 through both planes");
    case Fault::no_clock:
    case Fault::ignore_lock:
        if (text != "first" && text != "second") {
            throw bad(" alone, or with =first or =second for one chip of a pair");
        }
        return text == "first" ? 1 : 2;
    case Fault::busy_stuck_in_burn:
    case Fault::removed_in_burn:
    case Fault::removed_after_burn:
        for (const int opcode : {0x08, 0x2A, 0x30, 0x36}) {
            if (to_lower(text) == fmt::format("{:02x}", opcode)) {
                return opcode;
            }
        }
        throw bad("=OPCODE, one of 08, 2A, 30 and 36");
    default:
        throw bad(" alone");
    }
}

FaultEntry parse_fault(std::string_view text) {
    const auto module = split_off(text, '@');
    const auto value = split_off(text, '=');
    FaultEntry entry{static_cast<Fault>(choose("fault", text, names))};
    if (value) {
        entry.value = parse_value(entry.fault, text, *value);
    }
    if (module) {
        entry.module = number<int>(*module).value_or(0);
        if (entry.module < 1) {
            throw invalid(fmt::format("\"{}\" after the fault {} is not a module's number", *module, text),
                          fmt::format("modules count from 1, as in {}@3", text));
        }
    }
    return entry;
}

}  // namespace

std::vector<FaultEntry> parse_faults(std::span<const std::string> entries) {
    std::vector<FaultEntry> faults;
    for (const std::string& entry : entries) {
        faults.push_back(parse_fault(entry));
    }
    return faults;
}

Faults::Faults(std::span<const FaultEntry> entries, int module) {
    for (const FaultEntry& entry : entries) {
        if (entry.module == 0 || entry.module == module) {
            active_.set(static_cast<std::size_t>(entry.fault));
            values_[entry.fault] = entry.value;
        }
    }
}

}  // namespace epd::sim
