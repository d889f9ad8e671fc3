#include "transports/sim/module.hpp"

#include <utility>

#include <fmt/core.h>

namespace epd::sim {
namespace {

/// The first pin that is driven high, if any.
std::string_view high_pin(const HostPins& pins) {
    for (const auto& [level, name] : {std::pair{pins.reset, "RES#"},
                                      {pins.cs, "CS#"},
                                      {pins.cs2, "the second CS#"},
                                      {pins.dc, "D/C#"},
                                      {pins.scl, "SCL"},
                                      {pins.sda, "SDA"},
                                      {pins.wr, "WR#"},
                                      {pins.rd, "RD#"}}) {
        if (level == Level::high) {
            return name;
        }
    }
    return pins.data.value_or(0) != 0 ? "a data pin" : "";
}

BusKind strap_of(const Board& board) {
    // A module cannot be strapped for a bus that its chip lacks.
    if (board.facts.is(Generation::segment)) {
        return BusKind::spi32;
    }
    const BusKind strap = board.facts.has(board.spec.strap) ? board.spec.strap : BusKind::spi4;
    if (!board.faults.has(Fault::wrong_bus_mode)) {
        return strap;
    }
    if (is_parallel(strap)) {
        return strap == BusKind::i8080 ? BusKind::m6800 : BusKind::i8080;
    }
    return strap == BusKind::spi4 ? BusKind::spi3 : BusKind::spi4;
}

}  // namespace

Module::Module(const ModuleSpec& spec) : fault_list_(parse_faults(spec.faults)), board_(spec) {
    load(false);
    present_ = !has(Fault::empty_socket);
}

void Module::load(bool blank) {
    board_.faults = Faults(fault_list_, ++number_);
    strap_ = strap_of(board_);
    ports_.clear();
    pixel_dies_.clear();
    segment_dies_.clear();
    dies_.clear();
    for (int index = 0; index < board_.spec.chips; ++index) {
        if (board_.facts.is(Generation::segment)) {
            auto die = std::make_unique<SegmentDie>(board_, index);
            segment_dies_.push_back(die.get());
            dies_.push_back(std::move(die));
        } else {
            auto die = std::make_unique<PixelDie>(board_, index, blank);
            pixel_dies_.push_back(die.get());
            dies_.push_back(std::move(die));
        }
    }
}

void Module::remove(Duration at) {
    advance(at);
    unplug();
}

void Module::unplug() {
    if (present_) {
        halt("");
        board_.log.event("MODULE out");
    }
    present_ = board_.pulled = in_reset_ = false;
}

void Module::insert(bool blank, Duration at) {
    remove(at);
    if (blank) {
        constexpr int most_steps = 4;
        const int steps = static_cast<int>(board_.random() % (2 * most_steps + 1)) - most_steps;
        board_.vcom = {board_.spec.vcom.value + steps * board_.facts.vcom_step_millivolts};
        board_.glass.replace();
        load(true);
    }
    present_ = !has(Fault::empty_socket);
    if (present_) {
        board_.log.event("MODULE in");
    }
    if (powered()) {
        power_on();
        switch_reset();
    }
}

void Module::catch_up() {
    if (powered()) {
        board_.at_work = false;
        for (const auto& die : dies_) {
            die->advance();
            board_.at_work |= die->at_work();
        }
    }
    if (board_.pulled) {
        unplug();
    }
    // The supply takes a moment to fall, and a host may need two steps to lower everything.
    if (!pins_.vci && board_.now - vci_went_off_ > 1ms) {
        check_back_feed();
    }
}

void Module::check_back_feed() {
    if (const std::string_view pin = high_pin(pins_); present_ && !pin.empty()) {
        board_.log.violation(fmt::format("{} was driven high while VCI was off", pin), Excuse::none);
    }
}

void Module::halt(std::string_view cause) {
    for (const auto& die : dies_) {
        die->halt(cause);
    }
    board_.hung = false;
    ports_.clear();
}

void Module::power_on() {
    for (const auto& die : dies_) {
        die->power_on();
    }
    connect_ports();
}

void Module::connect_ports() {
    ports_.clear();
    if (has(Fault::other_family)) {
        return;
    }
    if (!segment_dies_.empty()) {
        ports_.push_back(make_frame_port(board_, segment_dies_));
    }
    for (PixelDie* die : pixel_dies_) {
        ports_.push_back(is_parallel(strap_) ? make_parallel_port(board_, *die, strap_ == BusKind::m6800)
                                             : make_byte_port(board_, *die, strap_ == BusKind::spi3));
    }
}

void Module::drive(const HostPins& pins, Duration at) {
    advance(at);
    const HostPins before = std::exchange(pins_, pins);
    const bool was_listening = !ports_.empty();
    if (!was_listening || !pins.vci || pins.vpp != before.vpp || pins.reset != before.reset) {
        follow_controls(before);
    }
    if (!was_listening || ports_.empty()) {
        return;
    }
    const bool swapped = has(Fault::dc_cs_swapped);
    ports_.front()->update(Wires(before, false, swapped), Wires(pins, false, swapped));
    if (ports_.size() > 1) {
        const bool own_select = !board_.spec.wiring.pair_by_opcode;
        ports_.back()->update(Wires(before, own_select, swapped), Wires(pins, own_select, swapped));
    }
}

void Module::follow_controls(const HostPins& before) {
    if (pins_.vci != before.vci || pins_.vpp != before.vpp) {
        switch_supplies(before);
    }
    if (!pins_.vci && high_pin(before).empty()) {
        check_back_feed();
    }
    if (!powered()) {
        return;
    }
    switch_reset();
    if (in_reset_ && Wires(pins_, false, has(Fault::dc_cs_swapped)).selected() && before.scl == Level::low &&
        pins_.scl == Level::high) {
        board_.log.violation("the bus was used while RES# was low");
    }
}

void Module::switch_supplies(const HostPins& before) {
    if (pins_.vci && !before.vci) {
        board_.log.event("VCI on");
        if (present_) {
            power_on();
        }
    }
    if (pins_.vpp != before.vpp) {
        board_.vpp = pins_.vpp;
        board_.vpp_changed = board_.now;
        board_.log.event(pins_.vpp ? "VPP on" : "VPP off");
        for (const auto& die : dies_) {
            die->vpp_switched();
        }
    }
    if (before.vci && !pins_.vci) {
        halt("VCI went off");
        board_.log.event("VCI off");
        in_reset_ = false;
        vci_went_off_ = board_.now;
    }
    if (present_ && pins_.vpp && !pins_.vci) {
        board_.log.violation("VPP was on without VCI", Excuse::none);
    }
}

void Module::switch_reset() {
    const bool asserted = pins_.reset == Level::low && !has(Fault::reset_not_connected);
    if (asserted == std::exchange(in_reset_, asserted)) {
        return;
    }
    if (asserted) {
        halt("RES# fell");
        board_.log.event("RESET");
        reset_began_ = board_.now;
        return;
    }
    for (const auto& die : dies_) {
        die->leave_reset(board_.now - reset_began_);
    }
    connect_ports();
}

ModulePins Module::sense(Duration at) {
    advance(at);
    ModulePins pins;
    if (present_ && !has(Fault::busy_floating)) {
        // An unpowered chip holds its pins near ground.
        const bool high = has(Fault::other_family) ? !in_reset_ : dies_.front()->busy();
        pins.busy = pins_.vci && high ? Level::high : Level::low;
    }
    if (has(Fault::busy_grounded)) {
        pins.busy = Level::low;
    }
    if (!has(Fault::sda_not_returned)) {
        for (const auto& port : ports_) {
            port->drive(pins);
        }
    }
    return pins;
}

}  // namespace epd::sim
