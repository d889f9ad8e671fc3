#pragma once

#include <array>
#include <deque>

#include "tests/usb/standin/engine.hpp"

namespace epd::standin {

/// FTDI's command processor: opcodes in, pin edges and reply bytes out.
class Mpsse {
public:
    struct Reply {
        std::uint8_t byte = 0;
        Duration ready{};
    };
    /// The chip-to-host FIFO.
    struct Replies {
        std::deque<Reply> bytes;
        /// When each "send immediate" that has yet to be honoured ran.
        std::deque<Duration> flushes;
    };

    Mpsse(const ModelFacts& model, Jig& jig) : model_(&model), jig_(&jig) {}

    /// Does the work that needs no input, as far as the FIFO and the pins allow. True if it is ready for a
    /// byte.
    [[nodiscard]] bool work(Replies& replies);
    void feed(std::uint8_t byte, Replies& replies);
    [[nodiscard]] bool between_commands() const { return length_ == 0 && bytes_left_ == 0; }
    [[nodiscard]] bool waits_for_pin() const { return waiting_; }

private:
    [[nodiscard]] bool knows(std::uint8_t code) const;
    void execute(Replies& replies);
    void start_shift(Replies& replies);
    void shift(std::uint8_t out, unsigned bits, Replies& replies);
    bool clock_bit(std::optional<bool> out, bool reads);
    void pulse(unsigned count, std::optional<bool> until_gpiol1);
    void set_pins(unsigned shift);
    void set_levels(unsigned mask, bool high);
    void apply();
    void answer(unsigned byte, Replies& replies) const;
    [[nodiscard]] bool gpiol1();
    [[nodiscard]] unsigned word() const { return command_[1] | static_cast<unsigned>(command_[2] << 8U); }

    const ModelFacts* model_;
    Jig* jig_;
    std::array<std::uint8_t, 3> command_{};
    std::size_t length_ = 0;
    unsigned bytes_left_ = 0;
    bool waiting_ = false;

    unsigned levels_ = jig_->pins().levels;
    unsigned outputs_ = jig_->pins().outputs;
    unsigned open_drain_ = 0;
    unsigned divisor_ = 0;
    bool divide_by_5_ = true;
    bool three_phase_ = false;
    bool loopback_ = false;
};

}  // namespace epd::standin
