// SSD1621's 32-bit SPI (section 7.1).

#include "transports/sim/ports/port.hpp"

namespace epd::sim {
namespace {

class FramePort final : public SerialPort {
public:
    FramePort(Board& board, std::span<SegmentDie* const> dies) : SerialPort(board), dies_(dies) {}

private:
    static constexpr int header_bits = 8;

    [[nodiscard]] int word_bits() const override { return 32; }

    [[nodiscard]] Level output(const Wires& /*now*/) override {
        if (bits() <= header_bits) {
            answer_ = 0;
        }
        if (bits() == header_bits) {
            for (const SegmentDie* die : dies_) {
                answer_ |= die->answer(low_byte(word()));
            }
        }
        return (answer_ >> (word_bits() - 1 - bits()) & 1U) != 0 ? Level::high : Level::low;
    }

    void take_word(const Wires& /*now*/, bool /*answered*/) override {
        for (SegmentDie* die : dies_) {
            die->take(word());
        }
    }

    std::span<SegmentDie* const> dies_;
    std::uint32_t answer_ = 0;
};

}  // namespace

std::unique_ptr<Port> make_frame_port(Board& board, std::span<SegmentDie* const> dies) {
    return std::make_unique<FramePort>(board, dies);
}

}  // namespace epd::sim
