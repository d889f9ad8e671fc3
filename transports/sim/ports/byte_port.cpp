// 4-wire and 3-wire SPI (SSD1680 rev 0.14, section 6.1).

#include "transports/sim/ports/port.hpp"

namespace epd::sim {
namespace {

class BytePort final : public SerialPort {
public:
    BytePort(Board& board, PixelDie& die, bool three_wire)
        : SerialPort(board), die_(die), three_wire_(three_wire) {}

private:
    [[nodiscard]] int word_bits() const override { return three_wire_ ? 9 : 8; }
    [[nodiscard]] bool uses_dc() const override { return !three_wire_; }
    [[nodiscard]] bool half_duplex() const override { return true; }

    /// On three wires the host sends the D/C bit of every word, also of one that it reads.
    [[nodiscard]] Level output(const Wires& now) override {
        const bool is_data = three_wire_ ? bits() > 0 && word() >> (bits() - 1) != 0 : now.dc();
        if (!is_data || !die_.replying()) {
            return Level::floating;
        }
        return (die_.reply() >> (word_bits() - 1 - bits()) & 1) != 0 ? Level::high : Level::low;
    }

    void take_word(const Wires& now, bool answered) override {
        if (answered) {
            die_.next_reply();
        } else if (three_wire_ ? word() > 0xFF : now.dc()) {
            die_.data(low_byte(word()));
        } else {
            die_.command(low_byte(word()), !board().facts.is(Generation::ssd1607));
        }
    }

    PixelDie& die_;
    bool three_wire_;
};

}  // namespace

std::unique_ptr<Port> make_byte_port(Board& board, PixelDie& die, bool three_wire) {
    return std::make_unique<BytePort>(board, die, three_wire);
}

}  // namespace epd::sim
