#include "transports/usb/adapters.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "cli/commands/all.hpp"
#include "cli/jig.hpp"

namespace epd::cli {
namespace {

void list_attached(std::optional<UsbId> own_id, Reply& reply) {
    Json& adapters = reply.result()["adapters"] = Json::array();
    std::vector<std::vector<std::string>> rows{
        {"PORT", "ADAPTER", "USB ID", "SERIAL", "CHANNELS", "ID_PATH", "STATE"}};
    for (const usb::AdapterInfo& info : usb::list_adapters(own_id)) {
        const std::string id = fmt::format("{:04x}:{:04x}", info.id.vendor, info.id.product);
        const bool usable = info.problem.empty();
        adapters.push_back({{"adapter", adapter_names.at(static_cast<std::size_t>(info.kind))},
                            {"model", info.model},
                            {"usb_id", id},
                            {"port", info.port},
                            {"id_path", info.id_path.empty() ? Json(nullptr) : Json(info.id_path)},
                            {"serial", info.serial.empty() ? Json(nullptr) : Json(info.serial)},
                            {"channels", info.channels},
                            {"problem", usable ? Json(nullptr) : Json(info.problem)}});
        rows.push_back({info.port, info.model, id, info.serial.empty() ? "-" : info.serial,
                        std::to_string(info.channels), info.id_path.empty() ? "-" : info.id_path,
                        usable ? "ready" : info.problem});
    }
    if (adapters.empty()) {
        reply.say("No FTDI or CH341 adapter is attached.");
    } else {
        reply.say_table(rows);
    }
}

void list_fixtures(InputFiles& files, Reply& reply) {
    Json& fixtures = reply.result()["fixtures"] = Json::array();
    std::vector<std::vector<std::string>> rows{{"FIXTURE", "WIRING"}};
    for (const std::string_view name : shipped_fixture_names()) {
        const Fixture fixture = load_fixture(files, name);
        fixtures.push_back({{"name", name}, {"description", fixture.description}});
        rows.push_back({std::string(name), fixture.description});
    }
    reply.say_table(rows);
}

void run_adapters(const Arguments& arguments, Reply& reply) {
    InputFiles files;
    std::optional<UsbId> own_id;
    if (const auto name = arguments.text("fixture")) {
        const Fixture fixture = load_fixture(files, *name);
        warn_of_supply_pins(fixture, reply);
        own_id = fixture.usb_id;
    }
    list_attached(own_id, reply);
    reply.say("");
    list_fixtures(files, reply);
}

}  // namespace

Command adapters_command() {
    return {.name = "adapters",
            .summary = "List the attached USB adapters and the shipped fixtures",
            .examples = {"adapters"},
            .run = run_adapters};
}

}  // namespace epd::cli
