#include "tests/transports/sim/rig.hpp"

#include <sstream>

namespace epd::test {

SimRig::SimRig(const ModuleSpec& spec, bool pins)
    : SimRig(spec, {.kind = spec.strap, .write_clock = {4'000'000}}, pins) {}

SimRig::SimRig(ModuleSpec spec, const BusSettings& settings, bool pins) : chip(spec.chip) {
    if (spec.host_chip.empty()) {
        spec.host_chip = spec.chip;
    }
    bus = pins ? sim::open_pin_bus(spec, settings) : sim::open_bus(spec, settings);
    bus->set(Signal::vci, true);
    bus->select(Target::both);
    reset();
    bus->select(Target::first);
}

// NOLINTBEGIN(readability-make-member-function-const): these change the module behind the pointer
void SimRig::write(std::uint8_t command, const Bytes& data) {
    bus->write(command, data);
}

void SimRig::sleep(Duration time) {
    bus->clock().sleep(time);
}

void SimRig::blurt(std::string_view commands) {
    std::istringstream list{std::string(commands)};
    for (std::string command; std::getline(list, command, ';');) {
        std::istringstream words(command);
        Bytes bytes;
        for (unsigned byte = 0; words >> std::hex >> byte;) {
            bytes.push_back(low_byte(byte));
        }
        bus->write(bytes.at(0), ByteView(bytes).subspan(1));
    }
}

void SimRig::send(std::string_view commands) {
    std::istringstream list{std::string(commands)};
    for (std::string command; std::getline(list, command, ';');) {
        blurt(command);
        wait();
    }
}

std::string SimRig::read(std::uint8_t command, std::size_t count) {
    return to_hex(bus->read(command, count), " ");
}
// NOLINTEND(readability-make-member-function-const)

Bytes SimRig::read_ram(std::size_t count) {
    send("4E 00; 4F 00 00");
    return to_bytes(ByteView(bus->read(chip == "ssd1607" ? 0x25 : 0x27, count + 1)).subspan(1));
}

Duration SimRig::wait() {
    const Duration began = bus->clock().now();
    sleep(3ms);
    while (bus->busy() && bus->clock().now() - began < 60s) {
        sleep(1ms);
    }
    return bus->clock().now() - began;
}

void SimRig::reset() {
    bus->set(Signal::reset, true);
    sleep(10ms);
    bus->set(Signal::reset, false);
    sleep(1ms);
    if (chip != "ssd1621") {
        send(chip == "ssd1675a" || chip == "ssd1619a" ? "12; 74 54; 7E 3B" : "12");
    }
}

void SimRig::prepare_burn() {
    send("22 80; 20");
    bus->set(Signal::vpp, true);
    sleep(10ms);
}

void SimRig::burn(std::string_view commands) {
    prepare_burn();
    send(commands);
    bus->set(Signal::vpp, false);
    reset();
}

void SimRig::stage(Bytes image) {
    image.resize(chip == "ssd1680" ? 6512 : chip == "ssd1675a" ? 5920 : chip == "ssd1619a" ? 15000 : 7500);
    send("4E 00; 4F 00 00");
    write(0x24, image);
    send("4E 00; 4F 00 00");
}

Bytes SimRig::read_waveform(std::size_t count) {
    send("22 80; 20; 4E 00; 4F 00 00; 31");
    return read_ram(count);
}

void SimRig::load_lut() {
    write(0x32, plain_set(chip));
}

Bytes varied_bytes(std::size_t count) {
    Bytes bytes;
    for (std::size_t i = 0; i < count; ++i) {
        bytes.push_back(low_byte(1 + i * 37 % 251));
    }
    return bytes;
}

}  // namespace epd::test
