#include "tests/usb/setup.hpp"

#include <fstream>
#include <sstream>

#include <nlohmann/json.hpp>

namespace epd {

NLOHMANN_JSON_SERIALIZE_ENUM(BusKind, {{BusKind::spi4, "spi4"},
                                       {BusKind::spi3, "spi3"},
                                       {BusKind::i8080, "8080"},
                                       {BusKind::m6800, "6800"},
                                       {BusKind::spi32, "spi32"}})
NLOHMANN_JSON_SERIALIZE_ENUM(Colours, {{Colours::black_white, "bw"},
                                       {Colours::with_red, "bwr"},
                                       {Colours::with_yellow, "bwy"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Canvas, width, height, colours)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(GlassWiring, gates_reversed, gates_split, pair_by_opcode,
                                                second_reversed, overlap, gate_offset)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Millivolts, value)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Temperature, sixteenths)

namespace sim {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(ModuleSpec, chip, chips, strap, glass, source_offset,
                                                first_width, wiring, vcom, vcom_settle_ms, temperature,
                                                faults, traits, state, seed, speed, host_chip)
}  // namespace sim

namespace bench {

NLOHMANN_JSON_SERIALIZE_ENUM(Model, {{Model::ft232h, "ft232h"},
                                     {Model::ft2232h, "ft2232h"},
                                     {Model::ft4232h, "ft4232h"},
                                     {Model::ft2232d, "ft2232d"},
                                     {Model::ft2232ha, "ft2232ha"},
                                     {Model::ft232r, "ft232r"},
                                     {Model::ch341a, "ch341a"},
                                     {Model::ch341a_uart, "ch341a_uart"},
                                     {Model::ch341a_printer, "ch341a_printer"}})
NLOHMANN_JSON_SERIALIZE_ENUM(Time,
                             {{Time::real, "real"}, {Time::paced, "paced"}, {Time::modelled, "modelled"}})
NLOHMANN_JSON_SERIALIZE_ENUM(Fault, {{Fault::unplug, "unplug"},
                                     {Fault::timeout, "timeout"},
                                     {Fault::short_write, "short_write"},
                                     {Fault::io_error, "io_error"},
                                     {Fault::pipe_error, "pipe_error"},
                                     {Fault::overflow, "overflow"},
                                     {Fault::flip_to_module, "flip_to_module"},
                                     {Fault::flip_to_host, "flip_to_host"},
                                     {Fault::flip_in_reply, "flip_in_reply"},
                                     {Fault::flip_busy, "flip_busy"},
                                     {Fault::power_loss, "power_loss"},
                                     {Fault::pull_module, "pull_module"},
                                     {Fault::sigint, "sigint"},
                                     {Fault::sigterm, "sigterm"},
                                     {Fault::sighup, "sighup"},
                                     {Fault::sigkill, "sigkill"},
                                     {Fault::close_output, "close_output"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Trigger, event, occurrence, transfers)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Injection, fault, when, seed)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Operator, swaps, event, occurrence, needs_burn,
                                                remove_after_ms, empty_ms, empty_probes)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Site, module, bus, pins, vpp_from_file, sda_returned, empty,
                                                flash, stale_replies, empty_reads, deaf_until_reset, claimed,
                                                injections, person, start_edges_ms)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Device, model, serial, port, vendor, product, denied, claimed,
                                                returns_after, eeprom, site, site_b)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Setup, time, devices)

std::string to_string(Fault fault) {
    return nlohmann::json(fault).get<std::string>();
}

bool begins_with(std::string_view event, std::string_view words) {
    return event.starts_with(words) && (event.size() == words.size() || event[words.size()] == ' ');
}

std::string first_word(const std::filesystem::path& file) {
    std::string word;
    std::ifstream(file) >> word;
    return word;
}

bool says_on(const std::filesystem::path& file) {
    const std::string word = first_word(file);
    return word == "on" || word == "1";
}

void save_setup(const std::filesystem::path& folder, const Setup& setup) {
    // Replaced whole, since an earlier process may be reading it.
    std::ofstream(folder / "bench.new") << nlohmann::json(setup).dump() << '\n';
    std::filesystem::rename(folder / "bench.new", folder / "bench.json");
}

Setup load_setup(const std::filesystem::path& folder) {
    std::ostringstream text;
    text << std::ifstream(folder / "bench.json").rdbuf();
    return nlohmann::json::parse(text.view()).get<Setup>();
}

}  // namespace bench
}  // namespace epd
