#include "cli/jig.hpp"

#include <array>
#include <cstdlib>

#include <fmt/format.h>
#include <unistd.h>

#include "cli/command.hpp"
#include "cli/open_bus.hpp"
#include "core/otp/vpp_command.hpp"
#include "core/profile/usb_port.hpp"
#include "core/records/ledger/ledger.hpp"
#include "core/system/mounts.hpp"
#include "core/system/program_file.hpp"
#include "core/system/signals.hpp"
#include "core/text/values.hpp"
#include "transports/ftdi/supply_pins.hpp"

namespace epd::cli {
namespace {

void apply_sim_options(const GlobalOptions& globals, Fixture& fixture) {
    for (const Option* option :
         OptionList{&globals.sim_chip, &globals.sim_state, &globals.sim_fault, &globals.sim_trait}) {
        if (option->given() && !fixture.simulated()) {
            throw invalid(fmt::format("--{} is for the simulator, and fixture '{}' is real",
                                      option->spec().name, fixture.name),
                          "leave it out, or use --fixture sim");
        }
    }
    for (Socket& socket : fixture.sockets) {
        if (const auto state = globals.sim_state.get()) {
            socket.sim.state = fixture.sockets.size() > 1 ? *state / socket.name : *state;
        }
        if (const auto chip = globals.sim_chip.get()) {
            socket.sim.chip = (*chip)->name;
        }
        std::ranges::copy(globals.sim_fault.get(), std::back_inserter(socket.sim.faults));
        std::ranges::copy(globals.sim_trait.get(), std::back_inserter(socket.sim.traits));
    }
}

void choose_adapter(std::string_view name, Fixture& fixture) {
    if (fixture.sockets.size() > 1) {
        throw invalid(fmt::format("fixture '{}' has {} sockets, which name their own adapters", fixture.name,
                                  fixture.sockets.size()),
                      "leave it out, and choose with --socket");
    }
    if (name.empty()) {
        throw invalid("the adapter's name is empty",
                      "give a port or a serial, as `epdflash adapters` lists them");
    }
    const bool is_port = is_usb_port(name);
    if (!is_port && name.find("-usb") != std::string_view::npos) {
        throw invalid(fmt::format("'{}' is not a USB port path", name), std::string(usb_port_hint));
    }
    if (!is_port && fixture.adapter == Adapter::ch341) {
        throw invalid(fmt::format("'{}' is not a USB port path, and a CH341A has no serial number", name),
                      std::string(usb_port_hint));
    }
    fixture.sockets.front().port = is_port ? name : "";
    fixture.sockets.front().serial = is_port ? "" : name;
}

void apply_adapter_option(const GlobalOptions& globals, Fixture& fixture) {
    if (!globals.adapter.given()) {
        return;
    }
    if (fixture.adapter == Adapter::ftdi || fixture.adapter == Adapter::ch341) {
        try {
            choose_adapter(trim(*globals.adapter.get()), fixture);
        } catch (const Error& error) {
            throw error.at(globals.adapter.place());
        }
    } else if (globals.adapter.given_explicitly()) {
        // The variable alone should not keep a station from using the simulator.
        throw invalid(fmt::format("--adapter chooses a USB adapter, and fixture '{}' has none", fixture.name),
                      "leave it out, or use a fixture for an FTDI part or a CH341A");
    }
}

std::vector<std::string_view> socket_names(const Fixture& fixture) {
    std::vector<std::string_view> names;
    names.reserve(fixture.sockets.size());
    for (const Socket& socket : fixture.sockets) {
        names.emplace_back(socket.name);
    }
    return names;
}

std::string host_name() {
    std::array<char, 256> name{};
    return ::gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "";
}

std::string login_name() {
    for (const char* variable : {"SUDO_USER", "LOGNAME", "USER"}) {
        if (const char* name = std::getenv(variable)) {
            return name;
        }
    }
    return fmt::format("uid {}", ::getuid());
}

void protect_vpp_programs(const Fixture& fixture, const InputFiles& files) {
    for (const Socket& socket : fixture.sockets) {
        for (const bool on : {true, false}) {
            for (const std::string& word : vpp_command_for(fixture.vpp_commands, on, socket.name)) {
                if (is_script(word)) {
                    files.note_use(word);
                }
            }
        }
    }
}

}  // namespace

Panel panel_from(const GlobalOptions& globals, InputFiles& files, Reply& reply) {
    if (!globals.panel.given()) {
        throw invalid("no panel was given",
                      "give --panel NAME|FILE or set EPDFLASH_PANEL; 'epdflash panels' lists the names");
    }
    Panel panel = load_panel(files, *globals.panel.get());
    reply.chip = panel.chip->name;
    reply.panel = panel.name;
    return panel;
}

Fixture fixture_from(const GlobalOptions& globals, Reply& reply) {
    if (!globals.fixture.given()) {
        throw invalid("no fixture was given, and there is no default",
                      fmt::format("give --fixture FILE or set EPDFLASH_FIXTURE; the shipped ones are {}",
                                  fmt::join(shipped_fixture_names(), ", ")));
    }
    InputFiles files = reply.input_files();
    Fixture fixture = load_fixture(files, *globals.fixture.get());
    reply.simulated = fixture.simulated();
    protect_vpp_programs(fixture, files);
    apply_sim_options(globals, fixture);
    apply_adapter_option(globals, fixture);
    warn_of_supply_pins(fixture, reply);
    return fixture;
}

void warn_of_supply_pins(const Fixture& fixture, Reply& reply) {
    for (const std::string& warning : ftdi::supply_pin_warnings(fixture)) {
        reply.warn(warning);
    }
}

std::vector<Socket> sockets_from(const GlobalOptions& globals, const Fixture& fixture) {
    const auto index = globals.socket.parsed(
        [&](std::string_view name) { return choose("socket", name, socket_names(fixture)); });
    return index ? std::vector{fixture.sockets[*index]} : fixture.sockets;
}

Socket one_socket_from(const GlobalOptions& globals, const Fixture& fixture) {
    const std::vector<Socket> sockets = sockets_from(globals, fixture);
    if (sockets.size() > 1) {
        throw invalid(
            fmt::format("fixture '{}' has {} sockets, and this works on one", fixture.name, sockets.size()),
            fmt::format("choose with --socket: {}", fmt::join(socket_names(fixture), ", ")));
    }
    return sockets.front();
}

std::string operator_from(const GlobalOptions& globals) {
    return globals.operator_name.get().value_or(login_name());
}

RunContext context_from(const GlobalOptions& globals, const Setup& setup, std::string job_name) {
    return {.station = globals.station.get().value_or(host_name()),
            .operator_name = operator_from(globals),
            .work_order = globals.work_order.get().value_or(""),
            .job_name = std::move(job_name),
            .tool_version = std::string(version()),
            .panel = setup.panel().name,
            .chip = std::string(setup.chip().name),
            .simulated = setup.fixture().simulated()};
}

Path ledger_from(const GlobalOptions& globals) {
    if (const auto ledger = globals.ledger.given() ? globals.ledger.get() : default_ledger_path()) {
        return *ledger;
    }
    throw Error(Outcome::station_error, Cause::ledger, "there is no home folder to keep the ledger in",
                "set XDG_STATE_HOME or HOME, or name a file with --ledger");
}

Ledger ledger_to_write(const GlobalOptions& globals, Reply& reply) {
    Ledger ledger(ledger_from(globals));
    if (const auto kind = network_file_system(ledger.path())) {
        reply.warn(
            fmt::format("the ledger {} is on a network file system ({}), where its locks and shared memory "
                        "do not work between machines, so records can be lost and serials used twice; keep "
                        "it on a local disk, and share with --line-db",
                        ledger.path().string(), *kind));
    }
    return ledger;
}

Jig::Jig(const GlobalOptions& globals, const Setup& setup, const std::vector<Socket>& sockets, Reply& reply)
    : setup_(setup) {
    std::map<std::string, Path> trace_files;
    for (const Socket& socket : sockets) {
        check_socket(setup, socket);
        if (auto path = globals.trace.get()) {
            if (sockets.size() > 1) {
                path->replace_filename(
                    fmt::format("{}-{}{}", path->stem().string(), socket.name, path->extension().string()));
                reply.outputs.add_output("the trace of socket " + socket.name, *path);
            }
            trace_files.emplace(socket.name, *path);
        }
    }
    // Otherwise nothing is touched before the adapter is opened, and opening it finds another user.
    if (setup.fixture().vpp != VppMode::command && trace_files.empty()) {
        return;
    }
    SocketClaims& claims = claims_.emplace(setup.fixture(), globals.fixture.path().value(), sockets);
    for (const Socket& socket : sockets) {
        if (trace_files.contains(socket.name) && claims.is_ours(socket)) {
            traces_.emplace(socket.name, &reply.trace_of(socket.name, trace_files.at(socket.name)));
        }
    }
    // This comes before the ledger and any question, which may keep us waiting; and before the adapter is
    // opened, which drops VCI and may fail.
    static_cast<void>(catch_signals());
    claims.make_safe(reply);
}

std::unique_ptr<Bus> Jig::open(const Socket& socket, const BusSettings& settings) const {
    if (claims_) {
        claims_->require_usable(socket);
    }
    std::unique_ptr<Bus> bus = open_bus(setup_, socket, settings);
    const auto trace = traces_.find(socket.name);
    return trace == traces_.end() ? std::move(bus) : trace->second->wrap(std::move(bus), settings);
}

}  // namespace epd::cli
