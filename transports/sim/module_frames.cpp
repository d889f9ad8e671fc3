// The short cut into a Module: whole frames, with no pins in between.

#include "transports/sim/module.hpp"

namespace epd::sim {

bool Module::understands(const BusSettings& settings) const {
    return settings.kind == strap_ && settings.swap_cs_and_dc == has(Fault::dc_cs_swapped);
}

bool Module::misleads() const {
    return board_.hung || has(Fault::busy_stuck) || has(Fault::busy_floating) || has(Fault::busy_grounded) ||
           has(Fault::reset_not_connected) || has(Fault::sda_not_returned);
}

bool Module::listening() {
    if (present_ && !pins_.vci) {
        board_.log.violation("the bus was driven high while VCI was off", Excuse::none);
    } else if (in_reset_) {
        board_.log.violation("the bus was used while RES# was low");
    }
    return powered() && !in_reset_ && !has(Fault::other_family);
}

void Module::transfer(Target target, std::uint8_t command, ByteView data, std::span<std::uint8_t> reply,
                      Duration began, Duration ends) {
    std::ranges::fill(reply, 0xFF);
    advance(began);
    if (!listening()) {
        return;
    }
    std::span<PixelDie* const> dies = pixel_dies_;
    if (target != Target::both && !board_.spec.wiring.pair_by_opcode) {
        dies = target == Target::first ? dies.first(1) : dies.subspan(1);
    }
    for (PixelDie* die : dies) {
        die->command(command, is_parallel(strap_) || !board_.facts.is(Generation::ssd1607));
    }
    if (dies.size() > 1 && !reply.empty() && dies[0]->replying() && dies[1]->replying()) {
        board_.log.violation("contention: both chips of the pair answered a read");
    }
    advance(ends);
    for (PixelDie* die : dies) {
        for (const std::uint8_t byte : present_ ? data : ByteView{}) {
            die->data(byte);
        }
        for (std::size_t i = 0; i < reply.size() && die->replying(); ++i) {
            reply[i] = has(Fault::sda_not_returned) ? 0xFF : die->reply();
            die->next_reply();
        }
    }
}

void Module::end_command() {
    for (PixelDie* die : pixel_dies_) {
        die->end_command();
    }
}

}  // namespace epd::sim
