#include "core/otp/read.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "core/sequences/ram.hpp"
#include "core/waveform/set_vcom.hpp"

namespace epd {
namespace {

void load_otp_into_ram(Link& link) {
    set_counters(link, 0, 0);
    link.send(Op::load_waveform_otp);
    link.await({"the loading of the waveform OTP"});
}

Error not_loaded(const std::string& what_happened) {
    return {Outcome::station_error, Cause::otp_not_loaded,
            what_happened + ", so its waveform OTP cannot be read back",
            "run 'epdflash doctor' on this module and on a known good one; nothing is burned that cannot be "
            "verified"};
}

}  // namespace

Pending<Registers> ask_registers(Link& link) {
    return ask_twice("the OTP registers", [&]() -> Pending<Registers> {
        const Pending<Bytes> options = link.ask(Op::read_options, link.chip().options.size + 1);
        const Pending<Bytes> id =
            link.chip().has(Feature::user_id) ? link.ask(Op::read_user_id, user_id_size) : nullptr;
        return [options, id] {
            Registers registers{.options = options(), .user_id = id ? id() : Bytes{}};
            // 0x2D has the VCOM register after the first byte of 0x37.
            registers.vcom = registers.options.at(1);
            registers.options.erase(registers.options.begin() + 1);
            return registers;
        };
    });
}

Registers read_registers(Link& link) {
    return ask_registers(link)();
}

Pending<Bytes> ask_init_code(Link& link) {
    return ask_twice("the initial code", [&] { return link.ask(Op::read_init_code, init_code_size); });
}

Pending<std::optional<Bytes>> try_dump_waveform(Link& link, std::size_t offset, std::size_t count) {
    const int row = static_cast<int>(offset / link.chip().row_size());
    const std::size_t lead = offset % link.chip().row_size();
    // Without a marker, an ignored 0x31 would let a staged image verify against itself.
    const Bytes marker = test_pattern(lead + count, 1);
    set_window(link, full_window(link.chip()));
    write_ram(link, Plane::black_white, 0, row, marker);
    load_otp_into_ram(link);
    return [marker, lead, asked = ask_ram(link, row, marker.size())]() -> std::optional<Bytes> {
        const Bytes reply = asked();
        const std::size_t untouched = std::transform_reduce(marker.begin(), marker.end(), reply.begin(),
                                                            std::size_t{0}, std::plus{}, std::equal_to{});
        if (untouched > marker.size() / 2) {
            return std::nullopt;
        }
        return to_bytes(std::span(reply).subspan(lead));
    };
}

Pending<Bytes> dump_waveform(Link& link, std::size_t offset, std::size_t count) {
    return [asked = try_dump_waveform(link, offset, count)] {
        if (auto bytes = asked()) {
            return *bytes;
        }
        throw not_loaded("the chip ignored 0x31, which it obeyed before");
    };
}

Bytes readable_part_of_set(const Chip& chip, std::size_t lut_shown) {
    Bytes mask(lut_shown, 0xFF);
    mask.resize(chip.waveform.set_size);
    if (const auto vcom = vcom_offset(chip)) {
        mask[*vcom] = 0xFF;
    }
    return mask;
}

Pending<Bytes> ask_selected_set(Link& link, DisplayMode mode, std::size_t lut_shown) {
    const Chip& chip = link.chip();
    // A load that finds no range may leave the registers as they were.
    const Bytes marker = test_pattern(chip.waveform.lut_size, 2);
    link.send(Op::write_lut, marker);
    const auto vcom = vcom_offset(chip);
    if (vcom) {
        link.send(Op::write_vcom, {0x00});
    }
    load_lut_from_otp(link, mode);
    const Pending<Bytes> shown = link.ask(Op::read_lut, lut_shown);
    const Pending<Bytes> registers = vcom ? link.ask(Op::read_options, 2) : nullptr;
    return [&chip, marker, vcom, shown, registers] {
        Bytes set = shown();
        set.resize(chip.waveform.set_size);
        const ByteView lut = std::span(set).first(marker.size());
        const bool untouched = std::ranges::equal(lut, marker);
        if (untouched && chip.waveform.has_default_set()) {
            throw not_loaded("the chip did not load a LUT from OTP");
        }
        if (untouched || is_blank(lut)) {
            return Bytes(set.size());
        }
        if (vcom) {
            set[*vcom] = registers().at(1);
        }
        return set;
    };
}

Pending<Bytes> ask_crc(Link& link, CrcRam ram) {
    const Chip& chip = link.chip();
    enable_clock(link);
    set_window(link, full_window(chip));
    Bytes plane(chip.plane_size(), ram.rest);
    if (has_large_planes(chip) && ram.rest == 0) {
        fill_ram(link, Plane::red, chip.sources, chip.gates);
        fill_ram(link, Plane::black_white, chip.sources, chip.gates);
        plane.resize(chip.row_size());
    } else {
        write_ram(link, Plane::red, 0, 0, plane);
    }
    std::fill_n(plane.begin(), chip.row_size(), ram.first_row);
    write_ram(link, Plane::black_white, 0, 0, plane);
    load_otp_into_ram(link);
    set_counters(link, 0, 0);
    link.send(Op::calculate_crc);
    link.await({"the CRC calculation", 10s});
    Pending<Bytes> crc = ask_twice("the CRC", [&] { return link.ask(Op::read_crc, 2); });
    disable_clock(link);
    return crc;
}

}  // namespace epd
