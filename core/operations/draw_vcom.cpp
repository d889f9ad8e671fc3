#include "core/operations/draw_vcom.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace epd {
namespace {

std::uint8_t vcom_in(const DriveRegisters& registers) {
    const auto found = registers.find(Op::write_vcom);
    return found == registers.end() ? 0 : found->second.front();
}

}  // namespace

void note_vcom_source(Unit& unit, std::uint8_t code, std::string_view source) {
    const Millivolts volts = vcom_volts(unit.chip(), code);
    const std::uint8_t profiles = vcom_in(unit.setup().panel().drive);
    const std::string passed_over =
        profiles == 0 || profiles == code
            ? ""
            : fmt::format(", in place of the profile's {}", to_string(vcom_volts(unit.chip(), profiles)));
    unit.recorder.note({"vcom_source", std::string(source), "VCOM",
                        fmt::format("{} (from: {}{})", to_string(volts), source, passed_over)});
    unit.recorder.note({"vcom_in_use_volts", volts.volts()});
    if (source == "lut" && !passed_over.empty()) {
        unit.recorder.warn(fmt::format("the set's own VCOM of {} is used{}; --vcom chooses another",
                                       to_string(volts), passed_over));
    }
}

std::uint8_t apply_vcom(Unit& unit, std::uint8_t burned, const Drive& drive, const VcomWish& request) {
    const std::uint8_t profiles = request.keep ? 0 : vcom_in(unit.setup().panel().drive);
    const std::uint8_t sets = request.keep ? 0 : vcom_in(drive.registers);
    const auto candidates = std::to_array<std::pair<std::uint8_t, std::string_view>>(
        // A LUT alone has been completed with the profile's.
        {{request.code.value_or(0), "option"},
         {burned, "otp"},
         {sets == profiles ? 0 : sets, "lut"},
         {profiles, "profile"}});
    const auto* chosen =
        std::ranges::find_if(candidates, [](const auto& candidate) { return candidate.first != 0; });
    if (chosen == candidates.end()) {
        return 0;
    }
    const auto [code, source] = *chosen;
    // A burned one too, since reading the temperature may have loaded a set over it.
    unit.link().send(Op::write_vcom, {code});
    note_vcom_source(unit, code, source);
    if (!unit.setup().readable() && !request.code) {
        unit.recorder.warn(
            fmt::format("the {}'s VCOM of {} is used, since a burned one cannot be read on this link; "
                        "--keep-vcom leaves the module's own",
                        source, to_string(vcom_volts(unit.chip(), code))));
    }
    return code;
}

}  // namespace epd
