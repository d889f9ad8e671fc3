#include "core/waveform/set_vcom.hpp"

#include <algorithm>

#include "core/waveform/drive.hpp"
#include "core/waveform/image.hpp"

namespace epd {
namespace {

std::vector<std::size_t> filled_sets(const Chip& chip, ByteView image, SetBits among = any_set) {
    std::vector<std::size_t> sets = sets_in(bits_in_use(chip, image) & among);
    std::erase_if(sets, [&](std::size_t set) { return is_blank(set_of(chip, image, set)); });
    return sets;
}

}  // namespace

std::optional<std::size_t> vcom_offset(const Chip& chip) {
    std::size_t offset = chip.waveform.lut_size;
    for (const SetField& field : chip.waveform.fields) {
        if (field.op == Op::write_vcom) {
            return offset;
        }
        offset += field.size;
    }
    return std::nullopt;
}

std::size_t room_set(const Chip& chip, ByteView image, const DisplayModes& modes) {
    const std::vector<std::size_t> sets =
        filled_sets(chip, image, sets_serving(chip, image, modes, DisplayMode::full));
    return choose_set(chip, image, modes, DisplayMode::full, room_temperature)
        .value_or(sets.empty() ? 0 : sets.front());
}

std::uint8_t vcom_of(const Chip& chip, ByteView image, std::size_t set) {
    return set_of(chip, image, set)[vcom_offset(chip).value()];
}

std::optional<Bytes> with_vcom(const Chip& chip, ByteView bank, const DisplayModes& modes, std::size_t set,
                               std::uint8_t code) {
    const std::vector<std::size_t> sets = filled_sets(chip, bank);
    int usual = vcom_of(chip, bank, room_set(chip, bank, modes));
    for (const std::size_t other : sets) {
        usual = usual != 0 ? usual : vcom_of(chip, bank, other);
    }
    const auto given = [&](std::size_t index) {
        const int own = vcom_of(chip, bank, index);
        return own != 0 ? own : usual;
    };
    Bytes image = to_bytes(bank);
    for (const std::size_t other : sets) {
        const int moved = code + given(other) - given(set);
        const Millivolts volts{moved * chip.vcom.step.value};
        if (volts < chip.vcom.lowest || volts > chip.vcom.highest) {
            return std::nullopt;
        }
        image[other * chip.waveform.set_size + vcom_offset(chip).value()] = low_byte(moved);
    }
    return image;
}

}  // namespace epd
