#include "core/otp/burn/stage.hpp"

#include <algorithm>
#include <bit>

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
            throw unreliable_link(fmt::format("register {:02X} was written as {} and read back as {}",
                                              low_byte(op), to_hex(wanted), to_hex(shown)));
        }
    }
    return false;
}

/// 0x36 burns 0x37 and 0x38 together, so both are written whole.
bool stage_options(Link& link, const Burn& plan) {
    const OptionsLayout& layout = link.chip().options;
    const ByteView wanted = plan.wanted();
    const ByteView stored = plan.before().empty() ? wanted : plan.before();
    const bool has_id = wanted.size() > layout.size;
    const bool options_shown =
        stage_register(link, Op::write_options, wanted.first(layout.size), stored.first(layout.size),
                       [&] { return read_registers(link).options; });
    const bool id_shown =
        !has_id || stage_register(link, Op::write_user_id, wanted.subspan(layout.size),
                                  stored.subspan(layout.size), [&] { return read_registers(link).user_id; });
    if (link.setup().readable() && options_shown && id_shown) {
        // A command that was garbled into one of the two would have overwritten it since.
        if (!std::ranges::equal(wanted, read_registers(link).burned_together())) {
            throw unreliable_link("the staged registers changed");
        }
    }
    return options_shown && id_shown;
}

bool stage_vcom(Link& link, const Burn& plan) {
    // A sensed code is burned from where sensing left it.
    if (plan.wanted().empty() || (link.setup().readable() && read_registers(link).vcom == plan.wanted()[0])) {
        return true;
    }
    return stage_register(link, Op::write_vcom, plan.wanted(), plan.before(),
                          [&] { return Bytes{read_registers(link).vcom}; });
}

}  // namespace

bool stage_registers(Link& link, const Burn& plan) {
    if (plan.field() == Field::init_code) {
        return stage_register(link, Op::write_init_code, plan.wanted(), plan.before(),
                              [&] { return ask_init_code(link)(); });
    }
    return plan.field() == Field::vcom ? stage_vcom(link, plan) : stage_options(link, plan);
}

Bytes stage_image(Link& link, const Burn& plan) {
    const Chip& chip = link.chip();
    Bytes staged = plan.wanted();
    if (has_large_planes(chip)) {
        // The last row is marked, to show afterwards that the fill went all the way.
        write_ram(link, Plane::black_white, 0, chip.gates - 1, test_pattern(chip.row_size(), 1));
        fill_ram(link, Plane::black_white, chip.sources, chip.gates);
        staged.resize(std::bit_ceil(staged.size()));
    } else {
        staged.resize(chip.plane_size());
    }
    write_ram(link, Plane::black_white, 0, 0, staged);
    return staged;
}

void confirm_staged(Link& link, ByteView staged) {
    const Chip& chip = link.chip();
    if (!link.setup().readable()) {
        return;
    }
    // A garbled window would wrap the write and the reading alike, so the reading gets its own.
    set_window(link, full_window(chip));
    const Pending<Bytes> end =
        has_large_planes(chip) ? ask_ram(link, chip.gates - 1, chip.row_size()) : nullptr;
    expect_echo(staged, read_ram(link, 0, staged.size()));
    if (end && !is_blank(end())) {
        throw unreliable_link("the RAM beyond the image was not blanked");
    }
}

}  // namespace epd
