#include "cli/unknown_module.hpp"

#include <fmt/format.h>
#include <transports/sim/sim_bus.hpp>

#include "cli/terminal/terminal_console.hpp"
#include "core/system/signals.hpp"

namespace epd::cli {

Setup setup_for(const Chip& chip, const Fixture& fixture) {
    InputFiles files;
    return {load_panel(files, chip.name), fixture};
}

Fixture fixture_with_modules(const GlobalOptions& globals, Reply& reply) {
    Fixture fixture = fixture_from(globals, reply);
    for (Socket& socket : fixture.sockets) {
        if (!fixture.simulated() || !socket.sim.chip.empty()) {
            continue;
        }
        socket.sim.chip = sim::chip_kept_in(socket.sim.state);
        if (socket.sim.chip.empty()) {
            InputFiles files;
            const auto panel = globals.panel.get();
            socket.sim.chip = panel ? load_panel(files, *panel).chip->name : stand_in_chip(fixture.bus).name;
        }
    }
    if (!fixture.bus_given) {
        fixture.bus = setup_for(chip_named(one_socket_from(globals, fixture).sim.chip), fixture).bus().kind;
    }
    return fixture;
}

void examine_socket(const GlobalOptions& globals, const Setup& setup, Reply& reply,
                    const std::function<void(const JigUnderTest&)>& examine) {
    const Socket socket = one_socket_from(globals, setup.fixture());
    const Jig jig(globals, setup, {socket}, reply);
    const Interruption& interruption = catch_signals();
    TerminalConsole console(reply, interruption);
    reply.with_verdict = true;
    examine({setup, [&](const BusSettings& settings) { return jig.open(socket, settings); }, console,
             interruption});
}

Identification identify_module(const GlobalOptions& globals, const Fixture& fixture, Reply& reply) {
    const Setup setup = setup_for(stand_in_chip(fixture.bus), fixture);
    setup.require_readback("finding the chip");
    Identification found;
    examine_socket(globals, setup, reply, [&](const JigUnderTest& jig) { found = identify(jig); });
    return found;
}

Setup setup_of_module(const GlobalOptions& globals, Reply& reply) {
    const Fixture fixture = fixture_with_modules(globals, reply);
    const Identification found = identify_module(globals, fixture, reply);
    if (found.chip() == nullptr) {
        throw invalid(found.candidates.empty()
                          ? "no panel was given, and the chip is none that epdflash knows"
                          : fmt::format("no panel was given, and the chip is not certain: it could be {}",
                                        titles_of(found.candidates)),
                      "give --panel NAME|FILE; 'epdflash identify' lists the panels that fit");
    }
    reply.chip = found.chip()->name;
    return setup_for(*found.chip(), fixture);
}

}  // namespace epd::cli
