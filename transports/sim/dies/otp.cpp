#include "transports/sim/dies/otp.hpp"

#include <algorithm>

namespace epd::sim {

Otp::Otp(const Facts& facts, const StateFolder& folder, const Path& subfolder, bool blank)
    : folder_(&folder), array_bytes_(facts.array_bytes) {
    const auto add = [&](const std::string& name, std::size_t size) {
        const Region region{cells_.size(), size};
        if (size > 0) {
            files_.push_back(
                {subfolder / name, region, blank ? Bytes{} : folder.read(subfolder / name, size)});
            append(cells_, files_.back().saved);
            cells_.resize(region.start + size);
        }
        return region;
    };
    for (std::size_t bank = 0; bank < facts.banks; ++bank) {
        const std::string stem = bank == 0 ? "waveform" : "waveform-spare";
        add(stem + ".bin", facts.map_bytes());
        add(stem + "-tail.bin", array_bytes_ - facts.map_bytes());
    }
    vcom_ = add("vcom.bin", 2);
    options_ = add("options.bin", facts.length(Op::write_options));
    user_id_ = add("user-id.bin", facts.length(Op::write_user_id));
    init_code_ = add("init-code.bin", facts.length(Op::write_init_code));
    save();
}

ByteView Otp::read(Region region) const {
    return ByteView(cells_).subspan(region.start, region.size);
}

std::vector<std::size_t> Otp::missing_bits(std::size_t start, ByteView wanted) const {
    std::vector<std::size_t> bits;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        const unsigned missing = wanted[i] & ~unsigned{cells_.at(start + i)};
        for (std::size_t bit = 0; missing != 0 && bit < 8; ++bit) {
            if ((missing & 0x80U >> bit) != 0) {
                bits.push_back((start + i) * 8 + bit);
            }
        }
    }
    return bits;
}

void Otp::set_bit(std::size_t number) {
    cells_.at(number / 8) |= low_byte(0x80U >> number % 8);
}

void Otp::save() {
    for (File& file : files_) {
        if (folder_->used() && !std::ranges::equal(file.saved, read(file.region))) {
            file.saved = to_bytes(read(file.region));
            folder_->write(file.name, file.saved);
        }
    }
}

}  // namespace epd::sim
