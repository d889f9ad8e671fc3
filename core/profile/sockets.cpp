// The [[socket]] and [sim] tables of a fixture.

#include <algorithm>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/chips/chip.hpp"
#include "core/profile/fixture_parts.hpp"
#include "core/profile/usb_port.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr std::size_t max_sockets = 256;
constexpr auto sim_keys = std::to_array<std::string_view>(
    {"state", "chip", "faults", "traits", "vcom", "vcom_settle_ms", "temperature_c"});

/// Whoever wrote such a key may believe that nothing real will be burned.
Error only_simulated(const TomlTable& table, std::string_view key) {
    return table.error(key, quote(key) + " is for the simulator, and this fixture has a real adapter",
                       "remove it, or use adapter = \"sim\"");
}

SimSettings read_sim(const TomlTable& table, SimSettings sim) {
    sim.state = table.path("state").value_or(sim.state);
    if (const auto chip = table.text("chip")) {
        sim.chip = table.located("chip", [&] { return chip_named(trim(*chip)).name; });
    }
    if (table.has("faults")) {
        sim.faults = table.texts("faults");
    }
    if (table.has("traits")) {
        sim.traits = table.texts("traits");
    }
    if (table.has("vcom")) {
        sim.vcom = table.volts("vcom");
    }
    sim.vcom_settle_ms =
        static_cast<int>(table.integer("vcom_settle_ms", 0, 60'000).value_or(sim.vcom_settle_ms));
    if (table.has("temperature_c")) {
        sim.temperature = table.celsius("temperature_c");
    }
    return sim;
}

/// A name also becomes a folder and an argument of the VPP commands.
std::string read_name(const TomlTable& table, std::size_t index) {
    const std::string fallback =
        index < 26 ? std::string(1, static_cast<char>('A' + index)) : std::to_string(index + 1);
    std::string name(trim(table.scalar("name").value_or(fallback)));
    const auto is_unfit = [](unsigned char letter) { return letter < ' ' || letter == '/'; };
    if (name.empty() || name.size() > 64 || name.front() == '.' || std::ranges::any_of(name, is_unfit)) {
        throw table.error("name", quote(name) + " cannot name a socket",
                          "use a short name such as \"A\", with no slash and no leading dot");
    }
    return name;
}

void read_adapter(const TomlTable& table, Adapter adapter, Socket& socket) {
    constexpr std::array<std::string_view, 4> channels{"A", "B", "C", "D"};
    socket.serial = trim(table.scalar("serial").value_or(""));
    socket.port = trim(table.scalar("port").value_or(""));
    socket.channel = static_cast<int>(table.choice("channel", channels).value_or(0));
    if (table.has("serial") && socket.serial.empty()) {
        throw table.error("serial", "'serial' is empty", "`epdflash adapters` lists the serial numbers");
    }
    if (table.has("port") && !is_usb_port(socket.port)) {
        throw table.error("port", quote(socket.port) + " is not a USB port path", std::string(usb_port_hint));
    }
    if (adapter == Adapter::ch341 && table.has("serial")) {
        throw table.error("serial", "a CH341A has no serial number",
                          "select it by port, as `epdflash adapters` lists it");
    }
    if (adapter == Adapter::ch341 && socket.channel != 0) {
        throw table.error("channel", "a CH341A has only one channel", "remove the line");
    }
    if (socket.channel > 1) {
        throw table.error("channel", "channels C and D have no MPSSE engine", "use channel A or B");
    }
}

bool is_anonymous(const Socket& socket) {
    return socket.serial.empty() && socket.port.empty();
}

/// Ports decide where both have one, because cloned adapters share a serial number.
bool same_adapter(const Socket& a, const Socket& b) {
    if (!a.port.empty() && !b.port.empty()) {
        return a.port == b.port;
    }
    return !a.serial.empty() && a.serial == b.serial;
}

void check_distinct(const TomlTable& table, Adapter adapter, const Socket& earlier, const Socket& socket) {
    const auto clash = [&](std::string_view key, std::string_view problem, std::string hint) {
        return table.error(
            key, fmt::format("sockets {} and {} {}", quote(earlier.name), quote(socket.name), problem),
            std::move(hint));
    };
    if (to_lower(earlier.name) == to_lower(socket.name)) {
        throw clash("name", "have the same name", "give each socket a name of its own");
    }
    if (adapter == Adapter::sim) {
        const auto folder = [](const Socket& of) { return (of.sim.state / "").lexically_normal(); };
        if (!socket.sim.state.empty() && folder(socket) == folder(earlier)) {
            throw clash("state", "keep their state in the same folder", "give each a folder of its own");
        }
        return;
    }
    const bool two_channels = earlier.channel != socket.channel;
    if (is_anonymous(earlier) || is_anonymous(socket)) {
        if (!(is_anonymous(earlier) && is_anonymous(socket) && two_channels)) {
            throw clash({}, "cannot be told apart",
                        "give each a port or a serial, as `epdflash adapters` lists them");
        }
    } else if (same_adapter(earlier, socket) && !two_channels) {
        throw clash(table.has("port") ? "port" : "serial", "are on the same adapter and channel",
                    "give each its own port, serial or channel");
    }
}

}  // namespace

bool is_usb_port(std::string_view text) {
    const std::size_t joint = text.find(id_path_joint);
    const bool is_id_path = joint != std::string_view::npos && joint > 0;
    std::string shape;
    for (const char letter : is_id_path ? text.substr(joint + id_path_joint.size()) : text) {
        const char kind = letter >= '0' && letter <= '9' ? '0' : letter;
        if (kind != '0' || !shape.ends_with('0')) {
            shape += kind;
        }
    }
    while (shape.ends_with(".0")) {
        shape.resize(shape.size() - 2);
    }
    return shape == (is_id_path ? "0" : "0-0");
}

std::vector<Socket> read_sockets(const TomlTable& file, Adapter adapter) {
    std::vector<std::string_view> known(sim_keys.begin(), sim_keys.end());
    SimSettings shared;
    if (const auto sim = file.table("sim")) {
        if (adapter != Adapter::sim) {
            throw only_simulated(file, "sim");
        }
        sim->allow_only(known);
        shared = read_sim(*sim, {});
    }
    const std::vector<TomlTable> tables = file.tables("socket");
    if (tables.empty()) {
        return {Socket{.sim = shared}};
    }
    if (tables.size() > max_sockets) {
        throw tables[max_sockets].error({}, fmt::format("there are more than {} sockets", max_sockets),
                                        "split the jig into several fixtures");
    }

    known.insert(known.end(), {"name", "serial", "port", "channel"});
    std::vector<Socket> sockets;
    for (const TomlTable& table : tables) {
        table.allow_only(known);
        for (const std::string_view key : sim_keys) {
            if (adapter != Adapter::sim && table.has(key)) {
                throw only_simulated(table, key);
            }
        }
        Socket socket{.name = read_name(table, sockets.size()), .sim = read_sim(table, shared)};
        if (tables.size() > 1 && !shared.state.empty() && !table.has("state")) {
            socket.sim.state /= socket.name;
        }
        read_adapter(table, adapter, socket);
        for (const Socket& earlier : sockets) {
            check_distinct(table, adapter, earlier, socket);
        }
        sockets.push_back(std::move(socket));
    }
    return sockets;
}

}  // namespace epd
