#include "tests/transports/ftdi/jig.hpp"

#include <sstream>
#include <stdexcept>

#include <fmt/core.h>

namespace epd::test {
namespace {

using bench::Model;

bool is_ftdi(Model model) {
    return model != Model::ch341a && model != Model::ch341a_uart && model != Model::ch341a_printer;
}

/// The wiring that a bench has unless told otherwise.
std::string pins_of(Model model, BusKind bus) {
    const auto pin = [&](const char* role, const char* on_ftdi, const char* on_ch341) {
        return fmt::format("{} = '{}'\n", role, is_ftdi(model) ? on_ftdi : on_ch341);
    };
    std::string pins = pin("cs", "AD3", "D0") + pin("reset", "AD6", "D2");
    if (bus != BusKind::spi32) {
        pins += pin("busy", "AD5", "D6") + pin("vpp", "!AD7", "!D4");
    }
    if (bus != BusKind::spi32 && bus != BusKind::spi3) {
        pins += pin("dc", "AD4", "D1");
    }
    if (is_parallel(bus)) {
        pins += "wr = 'AD0'\nvci = '!AD1'\nrd = 'AD2'\n";
    } else if (is_ftdi(model) && model != Model::ft4232h) {
        pins += "vci = '!AC1'\n";
    }
    return pins;
}

}  // namespace

Lines start_up() {
    return {"vci 1", "settle", "reset 1", "settle", "reset 0", "settle", "wait", "write 12", "wait"};
}

std::string pattern(std::size_t count) {
    Bytes bytes;
    for (std::size_t index = 0; index < count; ++index) {
        bytes.push_back(low_byte(index * 37 + index / 251));
    }
    return to_hex(bytes, " ");
}

Jig::Jig(Model model, BusKind bus, const std::string& chip)
    : bench({.model = model, .site = {.module = {.chip = chip, .strap = bus}}}),
      keys(fmt::format("format = 1\nadapter = '{}'\nbus = '{}'\nvpp = '{}'\n",
                       is_ftdi(model) ? "ftdi" : "ch341", to_string(bus),
                       bus == BusKind::spi32 ? "none" : "switched")),
      pins(pins_of(model, bus)) {}

Finished Jig::launch(const Lines& steps) {
    const auto fixture = folder_.write("jig.toml", keys + "[pins]\n" + pins + sockets);
    return bench.run({.arguments = Lines{EPDFLASH_BUS_SCRIPT, fixture} + steps});
}

Lines Jig::run(const Lines& steps) {
    return lines_of(launch(steps));
}

Lines lines_of(const Finished& finished) {
    if (finished.exit_code != 0) {
        throw std::runtime_error(
            fmt::format("bus_script ended with {}: {}", finished.exit_code, finished.err));
    }
    Lines lines;
    std::istringstream text(finished.out);
    for (std::string line; std::getline(text, line);) {
        lines.push_back(line);
    }
    return lines;
}

}  // namespace epd::test
