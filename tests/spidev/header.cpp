#include "tests/spidev/header.hpp"

#include <algorithm>
#include <utility>

namespace epd::board {
namespace {

using namespace std::chrono_literals;
using sim::Level;

Level level_of(bool high) {
    return high ? Level::high : Level::low;
}

}  // namespace

Header::Header(const Spec& spec, const bench::Site& site, standin::Logbook& log, Duration now)
    : spec_(spec),
      site_(site),
      log_(log),
      now_(now),
      wires_(wires_of(site, log.capture().pins)),
      seat_(site, log, host_, now) {}

/// The common HAT's, under the site's own. A capture has one bit for each wire, in this order.
Header::Wires Header::wires_of(const bench::Site& site, const bench::PinState& left) {
    std::map<std::string, std::string> names = site.pins;
    names.insert({{"dc", "GPIO25"}, {"busy", "GPIO24"}, {"reset", "GPIO17"}, {"vci", "GPIO18"}});
    Wires wires;
    for (const auto& [role, name] : names) {
        if (!name.empty()) {
            const unsigned bit = 1U << wires.size();
            wires[role] = {
                static_cast<unsigned>(std::stoul(name.substr(name.find('O') + 1))), name.starts_with('!'),
                (left.outputs & bit) != 0 ? std::optional{(left.levels & bit) != 0} : std::nullopt};
        }
    }
    return wires;
}

bool Header::is_on(const std::string& role) const {
    const auto wire = wires_.find(role);
    return wire != wires_.end() && wire->second.is_high() != wire->second.inverted;
}

sim::HostPins Header::seen() const {
    const auto pin = [&](const std::string& role, Level unwired) {
        return wires_.contains(role) ? level_of(is_on(role)) : unwired;
    };
    const bool vci = !wires_.contains("vci") || is_on("vci");
    // No program can keep the kernel's select from being high before and after it, so `idle_until` judges
    // that.
    const Level kernel_select = selected_ ? Level::low : vci ? Level::high : Level::floating;
    return {.vci = vci,
            .vpp = is_on("vpp"),
            .reset = pin("reset", Level::floating),
            .cs = pin("cs", kernel_select),
            .cs2 = pin("cs2", Level::floating),
            .dc = pin("dc", Level::low),
            .scl = Level::low,
            .sda = Level::low};
}

void Header::idle_until(Duration at) {
    if (attended_ && at - now_ > 1ms && host_.cs == Level::floating) {
        log_.violation("the kernel's chip select was left high while VCI was off");
    }
    now_ = std::max(now_, at);
}

void Header::set_line(unsigned line, std::optional<bool> level) {
    for (auto& [role, wire] : wires_) {
        if (wire.line == line) {
            wire.driven = level;
        }
    }
}

void Header::update() {
    host_ = seen();
    show_module();
    bench::Capture& capture = log_.capture();
    capture.vpp = host_.vpp;
    capture.vci = host_.vci;
    capture.pins = {};
    std::uint16_t bit = 1;
    for (const auto& [role, wire] : wires_) {
        capture.pins.outputs |= wire.driven ? bit : std::uint16_t{};
        capture.pins.levels |= wire.is_high() ? bit : std::uint16_t{};
        bit = static_cast<std::uint16_t>(bit << 1U);
    }
    std::string lamps;
    for (const std::string role : {"running", "pass", "fail"}) {
        lamps += is_on(role) ? " " + role : "";
    }
    if (std::exchange(lamps_, lamps) != lamps) {
        log_.event(now_, "LAMPS" + lamps);
    }
}

void Header::show_module() {
    seat_.drive(host_, now_);
}

bool Header::is_busy_line(unsigned line) const {
    return wires_.contains("busy") && wires_.at("busy").line == line;
}

bool Header::level(unsigned line) {
    for (const auto& [role, wire] : wires_) {
        if (wire.line != line) {
            continue;
        }
        if (role == "start") {
            const auto edges = std::ranges::count_if(site_.start_edges_ms, [&](int edge) {
                return opened_ + std::chrono::milliseconds(edge) <= now_;
            });
            return (edges % 2 == 1) != wire.inverted;
        }
        const Level driven = role == "busy" ? seat_.sense(now_).busy : Level::floating;
        return driven == Level::floating ? wire.is_high() : (driven == Level::high) != wire.inverted;
    }
    return Wire{.line = line}.is_high();
}

void Header::select(bool selected) {
    selected_ = selected;
    update();
}

bool Header::clock_bit(std::optional<bool> out, Duration period) {
    const bool shared = !site_.flash && site_.module.strap != BusKind::spi32;
    const Level answer = seat_.sense(now_).sda;
    // Where MISO is wired, MOSI has a resistor, which the module overcomes.
    const bool overcome = shared && spec_.miso_wired && answer != Level::floating;
    host_.sda = out && !overcome ? level_of(*out) : Level::floating;
    show_module();
    now_ += period / 2;
    const Level sda = answer != Level::floating || !shared ? answer : host_.sda;
    host_.scl = Level::high;
    show_module();
    now_ += period - period / 2;
    host_.scl = Level::low;
    show_module();
    log_.capture().counters.wire += period;
    // Both inputs are pulled down.
    return sda == Level::high && (!out || spec_.miso_wired);
}

}  // namespace epd::board
