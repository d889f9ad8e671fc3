#include "core/otp/read.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "core/chips/ram.hpp"

namespace epd {
namespace {

void load_otp_into_ram(Link& link) {
    set_counters(link, 0, 0);
    link.send(Op::load_waveform_otp);
    link.await({"the loading of the waveform OTP"});
}

}  // namespace

Bytes Registers::burned_together() const {
    Bytes bytes = options;
    append(bytes, user_id);
    return bytes;
}

Bytes Registers::version(const Chip& chip) const {
    Bytes bytes = to_bytes(std::span(options).last(chip.options.version_size));
    bytes.front() &= chip.options.version_mask;
    return bytes;
}

std::uint64_t Registers::sets_for(const Chip& chip, DisplayMode mode) const {
    std::uint64_t mode_2 = 0;
    for (std::size_t i = 0; i < chip.options.mode_size; ++i) {
        mode_2 |= std::uint64_t{options.at(1 + i)} << (8 * i);
    }
    const std::uint64_t all = (std::uint64_t{1} << chip.waveform.sets) - 1;
    return (mode == DisplayMode::partial ? mode_2 : ~mode_2) & all;
}

Registers read_registers(Link& link) {
    return read_twice("the OTP registers", [&] {
        Registers registers;
        // 0x2D has the VCOM register after the first byte of 0x37.
        registers.options = link.read(Op::read_options, link.chip().options.size + 1);
        registers.vcom = registers.options.at(1);
        registers.options.erase(registers.options.begin() + 1);
        if (link.chip().has(Feature::user_id)) {
            registers.user_id = link.read(Op::read_user_id, user_id_size);
        }
        return registers;
    });
}

Bytes read_init_code(Link& link) {
    return read_twice("the initial code", [&] { return link.read(Op::read_init_code, init_code_size); });
}

std::optional<Bytes> try_dump_waveform(Link& link, std::size_t offset, std::size_t count) {
    const int row = static_cast<int>(offset / link.chip().row_size());
    const std::size_t lead = offset % link.chip().row_size();
    // Without a marker, an ignored 0x31 would let a staged image verify against itself.
    const Bytes marker = test_pattern(lead + count, 1);
    set_window(link, full_window(link.chip()));
    write_ram(link, Plane::black_white, 0, row, marker);
    load_otp_into_ram(link);
    const Bytes reply = read_ram(link, 0, row, marker.size());

    const std::size_t untouched = std::transform_reduce(marker.begin(), marker.end(), reply.begin(),
                                                        std::size_t{0}, std::plus{}, std::equal_to{});
    if (untouched > marker.size() / 2) {
        return std::nullopt;
    }
    return to_bytes(std::span(reply).subspan(lead));
}

Bytes dump_waveform(Link& link, std::size_t offset, std::size_t count) {
    if (auto bytes = try_dump_waveform(link, offset, count)) {
        return *bytes;
    }
    throw Error(Outcome::station_error, "otp-not-loaded",
                "the chip ignored 0x31, so its waveform OTP cannot be read back",
                "run 'epdflash doctor' on this module and on a known good one; nothing is burned that cannot "
                "be verified");
}

Bytes read_crc(Link& link, std::uint8_t ram_filler) {
    const Chip& chip = link.chip();
    enable_clock(link);
    // A CRC of blank RAM alone would be the same on every unit, golden or not.
    static_cast<void>(dump_waveform(link, 0, chip.row_size()));
    const Bytes plane(chip.plane_size(), ram_filler);
    write_ram(link, Plane::red, 0, 0, plane);
    write_ram(link, Plane::black_white, 0, 0, plane);
    load_otp_into_ram(link);
    set_counters(link, 0, 0);
    link.send(Op::calculate_crc);
    link.await({"the CRC calculation", 10s});
    Bytes crc = read_twice("the CRC", [&] { return link.read(Op::read_crc, 2); });
    disable_clock(link);
    return crc;
}

}  // namespace epd
