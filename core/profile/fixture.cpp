#include "core/profile/fixture.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/passwords.hpp"
#include "core/profile/fixture_parts.hpp"
#include "core/profile/shipped.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

using std::chrono::milliseconds;

void read_bus(const TomlTable& file, Fixture& fixture) {
    if (!fixture.simulated()) {
        file.require("bus");
    }
    fixture.bus_given = file.has("bus");
    fixture.bus = static_cast<BusKind>(file.choice("bus", bus_names).value_or(0));
    if (fixture.adapter == Adapter::ch341 && is_parallel(fixture.bus)) {
        throw unsupported(fmt::format("a CH341A has too few pins for the {} bus", to_string(fixture.bus)),
                          "use an FT232H or an FT2232H")
            .at(file.place("bus"));
    }
    if (fixture.adapter == Adapter::spidev) {
        file.located("bus", [&] { check_spidev_bus(fixture.bus); });
    }
}

std::optional<Hertz> read_clock(const TomlTable& file, std::string_view key) {
    const auto hertz = file.integer(key, 1'000, 30'000'000);
    return hertz ? std::optional{Hertz{static_cast<std::uint32_t>(*hertz)}} : std::nullopt;
}

milliseconds read_time(const TomlTable& table, std::string_view key, int min, milliseconds fallback) {
    return milliseconds(table.integer(key, min, 60'000).value_or(fallback.count()));
}

std::optional<UsbId> read_usb_id(const TomlTable& file) {
    const auto bytes = file.hex("usb_id");
    if (!bytes) {
        return std::nullopt;
    }
    if (bytes->size() != 4) {
        throw file.error("usb_id", "'usb_id' must be a vendor and a product ID",
                         "write it like \"0403:6014\", as lsusb does");
    }
    const auto word = [&](std::size_t at) {
        return static_cast<std::uint16_t>(bytes->at(at) << 8U | bytes->at(at + 1));
    };
    return UsbId{word(0), word(2)};
}

void read_vpp(const TomlTable& file, Fixture& fixture) {
    const auto commands = file.table("vpp_command");
    if (const auto mode = file.choice("vpp", vpp_mode_names)) {
        fixture.vpp = static_cast<VppMode>(*mode);
    } else if (commands) {
        fixture.vpp = VppMode::command;
    } else if (fixture.pins.vpp || fixture.simulated()) {
        fixture.vpp = VppMode::switched;
    }

    // A reset would undo the commands that start an internal supply.
    const bool internal = fixture.vpp == VppMode::internal;
    const auto order = file.choice("vpp_order", vpp_order_names);
    fixture.vpp_order = order      ? static_cast<VppOrder>(*order)
                        : internal ? VppOrder::late
                                   : VppOrder::datasheet;
    if (internal && fixture.vpp_order != VppOrder::late) {
        throw file.error("vpp_order",
                         "an internal VPP cannot be on before the reset, as the datasheets have it",
                         "remove vpp_order, or use an external supply");
    }
    if (fixture.vpp == VppMode::switched && !fixture.pins.vpp && !fixture.simulated()) {
        throw file.error("vpp", "vpp = \"switched\" needs a vpp pin",
                         "add vpp = \"PIN\" to [pins], or choose another mode");
    }
    if (fixture.vpp == VppMode::command && !commands) {
        throw file.error("vpp", "vpp = \"command\" needs a [vpp_command] table",
                         "add it, with the lists on and off");
    }
    if (commands) {
        if (fixture.vpp != VppMode::command) {
            throw file.error("vpp_command", "[vpp_command] would never be run in this vpp mode",
                             "use vpp = \"command\", or remove the table");
        }
        commands->allow_only({"on", "off", "timeout_ms"});
        fixture.vpp_commands = {read_command(*commands, "on"), read_command(*commands, "off"),
                                read_time(*commands, "timeout_ms", 1, fixture.vpp_commands.timeout)};
    }
}

}  // namespace

std::vector<std::string> read_command(const TomlTable& table, std::string_view key) {
    table.require(key);
    if (table.is_text(key)) {
        throw table.error(key, quote(key) + " must be a list of arguments, because no shell runs it",
                          fmt::format(R"(write it as {} = ["program", "argument"])", key));
    }
    std::vector<std::string> arguments = table.list(key);
    if (arguments.empty() || arguments.front().empty()) {
        throw table.error(key, quote(key) + " names no program", "put the program first in the list");
    }
    std::ranges::for_each(arguments, remember_passwords_in);
    // A bare name is looked up in PATH.
    if (std::string& program = arguments.front(); program.find('/') != std::string::npos) {
        program = absolute(table.origin().parent_path() / program).string();
    }
    return arguments;
}

Fixture load_fixture(InputFiles& files, std::string_view name_or_file) {
    const TomlTable file = shipped_fixtures().open(files, name_or_file, {});
    file.allow_only({"name", "description", "adapter", "bus", "vpp", "vpp_order", "pins", "socket", "usb_id",
                     "readback", "clock_hz", "read_clock_hz", "pin_hold", "vpp_settle_ms", "vci_settle_ms",
                     "reset_ms", "vpp_command", "spidev", "sim"});
    file.require("adapter");

    Fixture fixture;
    fixture.name = file.text("name").value_or(file.origin().stem().string());
    fixture.description = file.text("description").value_or("");
    fixture.adapter = static_cast<Adapter>(*file.choice("adapter", adapter_names));
    read_bus(file, fixture);
    fixture.pins = read_pins(file, fixture.adapter, fixture.bus);
    fixture.spidev = read_spidev(file, fixture.adapter);
    if (fixture.adapter == Adapter::spidev) {
        check_board_pins(files, file, fixture);
    }
    fixture.sockets = read_sockets(file, fixture.adapter);
    fixture.usb_id = read_usb_id(file);

    fixture.readback = file.flag("readback").value_or(true);
    fixture.write_clock = read_clock(file, "clock_hz");
    fixture.read_clock = read_clock(file, "read_clock_hz");
    fixture.pin_hold = static_cast<int>(file.integer("pin_hold", 1, 32).value_or(fixture.pin_hold));

    read_vpp(file, fixture);
    fixture.vpp_settle = read_time(file, "vpp_settle_ms", 0, fixture.vpp_settle);
    fixture.vci_settle = read_time(file, "vci_settle_ms", 0, fixture.vci_settle);
    fixture.reset_pulse = read_time(file, "reset_ms", 1, fixture.reset_pulse);
    return fixture;
}

std::vector<std::string_view> shipped_fixture_names() {
    return shipped_fixtures().names();
}

}  // namespace epd
