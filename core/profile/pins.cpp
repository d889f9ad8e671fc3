// The [pins] table of a fixture.

#include <algorithm>
#include <charconv>
#include <map>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/profile/fixture_parts.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

/// What a leading "!" means.
enum class Bang { inverts, changes_nothing, refused };

struct Role {
    std::string_view key;
    std::optional<Pin> Pins::*member;
    Bang bang;
    /// Its name on the 6800 bus.
    std::string_view alias{};
    /// Where a parallel bus has it unless the fixture says otherwise.
    std::string_view parallel_default{};
};

constexpr auto roles = std::to_array<Role>({
    {"wr", &Pins::wr, Bang::changes_nothing, "rw", "AD0"},
    {"rd", &Pins::rd, Bang::changes_nothing, "e", "AD2"},
    {"cs", &Pins::cs, Bang::changes_nothing},
    {"cs2", &Pins::cs2, Bang::changes_nothing},
    {"dc", &Pins::dc, Bang::refused},
    {"busy", &Pins::busy, Bang::inverts},
    {"reset", &Pins::reset, Bang::changes_nothing},
    {"vpp", &Pins::vpp, Bang::inverts},
    {"vci", &Pins::vci, Bang::inverts},
    {"start", &Pins::start, Bang::inverts},
    {"running", &Pins::running, Bang::inverts},
    {"pass", &Pins::pass, Bang::inverts},
    {"fail", &Pins::fail, Bang::inverts},
});

struct Port {
    Adapter adapter;
    std::string_view typed;
    std::string_view name;
    unsigned first_bit;
};

constexpr auto ports = std::to_array<Port>({
    {Adapter::ftdi, "ad", "AD", 0},
    {Adapter::ftdi, "adbus", "AD", 0},
    {Adapter::ftdi, "ac", "AC", 8},
    {Adapter::ftdi, "acbus", "AC", 8},
    {Adapter::ch341, "d", "D", 0},
});

constexpr unsigned ch341_first_input = 6;

/// "GPIO25", "BCM25" or "25", in lower case.
std::optional<Pin> gpio_named(std::string_view name) {
    for (const std::string_view prefix : {"gpio", "bcm"}) {
        if (name.starts_with(prefix)) {
            name = trim(name.substr(prefix.size()));
        }
    }
    std::uint16_t line = 0;
    const auto [end, error] = std::from_chars(name.begin(), name.end(), line);
    if (error != std::errc{} || end != name.end()) {
        return std::nullopt;
    }
    return Pin{fmt::format("GPIO{}", line), line};
}

/// The simulator takes the names of any adapter, so that a real jig's file can be tried on it.
Pin pin_named(std::string_view typed, Adapter adapter) {
    const std::string lower = to_lower(typed);
    for (const Port& port : ports) {
        const bool available = adapter == port.adapter || adapter == Adapter::sim;
        if (available && lower.size() == port.typed.size() + 1 && lower.starts_with(port.typed) &&
            lower.back() >= '0' && lower.back() <= '7') {
            return {std::string(port.name) + lower.back(),
                    port.first_bit + static_cast<unsigned>(lower.back() - '0')};
        }
    }
    if (const auto gpio = gpio_named(lower);
        gpio && (adapter == Adapter::spidev || adapter == Adapter::sim)) {
        return *gpio;
    }
    if (adapter == Adapter::spidev) {
        throw invalid("a Linux board has no pin " + quote(typed),
                      "write it like \"GPIO25\", with the line's number and not its place on the header");
    }
    throw adapter == Adapter::ch341
        ? invalid("a CH341A has no pin " + quote(typed), "use D0, D1, D2 or D4, or D6 for busy")
        : invalid("an FTDI adapter has no pin " + quote(typed),
                  "use AD0 to AD7 or AC0 to AC7; channel B's pins go by the same names");
}

/// While no run drives it, the pin must not read as a pass.
void check_pass_pin(const Pin& pin) {
    if (!pin.active_low) {
        throw invalid(
            fmt::format("the adapter pulls {} up while nothing drives it, which would read as a pass",
                        pin.name),
            fmt::format("write pass = \"!{}\", and wire it so that low means pass", pin.name));
    }
    if (pin.name == "AD0" || pin.name == "AD2" || pin.name == "AD4") {
        throw invalid(
            fmt::format("{} is an output of the serial port between runs, so it could read as a pass",
                        pin.name),
            "move pass to another pin");
    }
}

Pin parse_pin(std::string_view typed, const Role& role, Adapter adapter) {
    typed = trim(typed);
    const bool bang = typed.starts_with('!');
    Pin pin = pin_named(trim(typed.substr(bang ? 1 : 0)), adapter);
    if (bang && role.bang == Bang::refused) {
        throw invalid(fmt::format("{} on {} cannot be inverted", role.key, pin.name), "remove the !");
    }
    if (adapter == Adapter::ch341 && pin.bit >= ch341_first_input && role.member != &Pins::busy &&
        role.member != &Pins::start) {
        throw invalid(fmt::format("{} is only an input on a CH341A and cannot drive {}", pin.name, role.key),
                      "use D0, D1, D2 or D4");
    }
    pin.active_low = bang && role.bang == Bang::inverts;
    if (role.member == &Pins::pass && !pin.name.starts_with("GPIO")) {
        check_pass_pin(pin);
    }
    return pin;
}

/// What the bus itself takes, by pin name.
std::map<std::string, std::string> fixed_pins(Adapter adapter, BusKind bus) {
    std::map<std::string, std::string> used;
    if (adapter == Adapter::ch341) {
        used = {{"D3", "SCL"}, {"D5", "SDA out"}, {"D7", "SDA in"}};
    } else if (adapter == Adapter::ftdi && !is_parallel(bus)) {
        used = {{"AD0", "SCL"}, {"AD1", "SDA out"}, {"AD2", "SDA in"}};
    } else if (adapter == Adapter::ftdi) {
        for (int bit = 0; bit < 8; ++bit) {
            used[fmt::format("AC{}", bit)] = fmt::format("data line D{}", bit);
        }
    }
    return used;
}

bool is_needed(const Role& role, Adapter adapter, BusKind bus) {
    if (role.member == &Pins::dc) {
        return bus == BusKind::spi4 || is_parallel(bus);
    }
    // The kernel has a chip select of its own, and a segment driver has no software reset.
    return (role.member == &Pins::cs && adapter != Adapter::spidev) ||
           (role.member == &Pins::reset && bus == BusKind::spi32);
}

std::string_view key_of(const Role& role, const TomlTable& table) {
    if (role.alias.empty() || !table.has(role.alias)) {
        return role.key;
    }
    if (table.has(role.key)) {
        throw table.error(role.alias, fmt::format("{} and {} are the same signal", role.key, role.alias),
                          "keep one of them");
    }
    return role.alias;
}

void check_keys(const TomlTable& table) {
    for (const std::string_view key : {"scl", "sck", "clk", "sda", "mosi", "miso"}) {
        if (table.has(key)) {
            throw table.error(key, "unknown key " + quote(key) + " in [pins]",
                              "remove the line: the adapter fixes the clock and data pins");
        }
    }
    std::vector<std::string_view> known;
    for (const Role& role : roles) {
        known.push_back(role.key);
        if (!role.alias.empty()) {
            known.push_back(role.alias);
        }
    }
    table.allow_only(known);
}

}  // namespace

std::vector<std::pair<std::string_view, Pin>> pins_by_key(const Pins& pins) {
    std::vector<std::pair<std::string_view, Pin>> listed;
    for (const Role& role : roles) {
        if (const std::optional<Pin>& pin = pins.*role.member) {
            listed.emplace_back(role.key, *pin);
        }
    }
    return listed;
}

Pins read_pins(const TomlTable& file, Adapter adapter, BusKind bus) {
    const bool real = adapter != Adapter::sim;
    const auto table = file.table("pins");
    if (!table) {
        if (real) {
            throw file.error("adapter", "the [pins] table is missing",
                             "add it, with the jig's cs, dc, busy and reset");
        }
        return {};
    }
    check_keys(*table);

    Pins pins;
    auto used = fixed_pins(adapter, bus);
    for (const Role& role : roles) {
        const std::string_view key = key_of(role, *table);
        const bool parallel_only = !role.parallel_default.empty();
        std::optional<Pin>& pin = pins.*role.member;
        if (const auto typed = adapter == Adapter::spidev || !real ? table->scalar(key) : table->text(key)) {
            pin = table->located(key, [&] { return parse_pin(*typed, role, adapter); });
            if (real && parallel_only && !is_parallel(bus)) {
                throw table->error(
                    key, fmt::format("the {} bus has no {} to put on {}", to_string(bus), key, pin->name),
                    "remove the line, or use bus 8080 or 6800");
            }
        } else if (real && parallel_only && is_parallel(bus)) {
            pin = pin_named(role.parallel_default, adapter);
        } else if (real && is_needed(role, adapter, bus)) {
            throw table->error(key, fmt::format("the {} bus needs a {} pin", to_string(bus), key),
                               fmt::format("add {} = \"PIN\" to [pins]", key));
        }
        if (pin && !used.emplace(pin->name, key).second) {
            throw table->error(
                key, fmt::format("pin {} is used twice: for {} and for {}", pin->name, used[pin->name], key),
                "give each signal a pin of its own");
        }
    }
    return pins;
}

}  // namespace epd
