#include "core/otp/stage.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/sequences/probes.hpp"
#include "core/sequences/ram.hpp"

namespace epd {
namespace {

/// Writes a register and reads it back. A chip may answer with its OTP, `stored`, whatever the register
/// holds; that is believed when a second write changes nothing either.
template <typename Read>
bool stage_register(Link& link, Op op, ByteView wanted, ByteView stored, Read read) {
    for (int attempt = 0; attempt < 2; ++attempt) {
        link.send(op, wanted);
        const Bytes shown = link.setup().readable() ? read() : to_bytes(wanted);
        if (std::ranges::equal(shown, wanted)) {
            return true;
        }
        if (!std::ranges::equal(shown, stored)) {
            check_link(link);
            throw unreliable_link(fmt::format("register {:02X} was written as {} and read back as {}",
                                              low_byte(op), to_hex(wanted), to_hex(shown)));
        }
    }
    return false;
}

/// Steps 3 and 4 of the VCOM sequence. 0x36 burns 0x37 and 0x38 together, so both are written whole.
bool stage_options(Link& link, const Burn& plan) {
    const OptionsLayout& layout = link.chip().options;
    const ByteView wanted = plan.wanted();
    const ByteView stored = plan.before().empty() ? wanted : plan.before();
    if (!layout.written_before_clock) {
        enable_clock(link);
    }
    const bool has_id = wanted.size() > layout.size;
    const bool options_shown =
        stage_register(link, Op::write_options, wanted.first(layout.size), stored.first(layout.size),
                       [&] { return read_registers(link).options; });
    const bool id_shown =
        !has_id || stage_register(link, Op::write_user_id, wanted.subspan(layout.size),
                                  stored.subspan(layout.size), [&] { return read_registers(link).user_id; });
    if (layout.written_before_clock) {
        enable_clock(link);
    }
    if (link.setup().readable() && options_shown && id_shown) {
        // A command that was garbled into one of the two would have overwritten it since.
        if (!std::ranges::equal(wanted, read_registers(link).burned_together())) {
            throw unreliable_link("the staged registers changed");
        }
    }
    return options_shown && id_shown;
}

/// Steps 4 to 13 of the waveform sequence.
void stage_waveform(Link& link, const Burn& plan) {
    // The chip's whole plane, never the panel's: RAM starts random, and the array may be longer than its map.
    Bytes plane = plan.wanted();
    plane.resize(link.chip().plane_size());
    enable_clock(link);
    set_window(link, full_window(link.chip()));
    write_ram(link, Plane::black_white, 0, 0, plane);
    if (link.setup().readable()) {
        // A garbled window would wrap the write and the reading alike, so the reading gets its own.
        set_window(link, full_window(link.chip()));
        expect_echo(plane, read_ram(link, 0, 0, plane.size()));
    }
    set_counters(link, 0, 0);
}

}  // namespace

bool stage_burn(Link& link, const Burn& plan) {
    switch (plan.field()) {
    case Field::waveform:
        stage_waveform(link, plan);
        return true;
    case Field::options:
        return stage_options(link, plan);
    case Field::vcom:
        // A sensed code is burned from where sensing left it.
        if (plan.wanted().empty() ||
            (link.setup().readable() && read_registers(link).vcom == plan.wanted()[0])) {
            return true;
        }
        return stage_register(link, Op::write_vcom, plan.wanted(), plan.before(),
                              [&] { return Bytes{read_registers(link).vcom}; });
    case Field::init_code:
        enable_clock(link);
        return stage_register(link, Op::write_init_code, plan.wanted(), plan.before(),
                              [&] { return ask_init_code(link)(); });
    }
    return false;
}

}  // namespace epd
