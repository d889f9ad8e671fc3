#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "transports/sim/state_folder.hpp"

namespace epd::sim {

/// One chip's one-time memory as a single array, whose bits can only be set.
class Otp {
public:
    struct Region {
        std::size_t start = 0;
        std::size_t size = 0;
    };

    /// Reads the files under `subfolder`, or with `blank` replaces them.
    Otp(const Facts& facts, const StateFolder& folder, const Path& subfolder, bool blank);

    /// The whole array of bank 0 or 1, with what lies beyond the documented map.
    [[nodiscard]] Region waveform(bool spare) const { return {spare ? array_bytes_ : 0, array_bytes_}; }
    [[nodiscard]] Region vcom(bool spare) const { return {vcom_.start + (spare ? 1 : 0), 1}; }
    /// The user ID follows the options, as one burn writes both.
    [[nodiscard]] Region options() const { return options_; }
    [[nodiscard]] Region user_id() const { return user_id_; }
    [[nodiscard]] Region init_code() const { return init_code_; }

    [[nodiscard]] ByteView read(Region region) const;
    /// The numbers of the bits that `wanted` has at `start` and the array lacks, in the order they burn.
    [[nodiscard]] std::vector<std::size_t> missing_bits(std::size_t start, ByteView wanted) const;
    void set_bit(std::size_t number);
    /// Writes the files that changed.
    void save();

private:
    struct File {
        Path name;
        Region region;
        Bytes saved;
    };

    const StateFolder* folder_;
    std::size_t array_bytes_;
    Region vcom_;
    Region options_;
    Region user_id_;
    Region init_code_;
    Bytes cells_;
    std::vector<File> files_;
};

}  // namespace epd::sim
