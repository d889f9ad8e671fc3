#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "transports/sim/dies/die.hpp"

namespace epd::sim {

/// An SSD1621 behind its bus interface. The jig's 32 kHz clock runs, unless a fault stops it.
class SegmentDie final : public Die {
public:
    /// `index` is the level of ADDR_MAP.
    SegmentDie(Board& board, int index) : board_(board), index_(index) {}

    void power_on() override;
    void halt(std::string_view cause) override;
    void leave_reset(Duration width) override;
    void advance() override;
    [[nodiscard]] bool at_work() const override { return update_ends_.has_value(); }
    [[nodiscard]] bool busy() const override;

    /// The 24 bits that MISO carries in a frame that begins with `header`; 0 if it is not for this chip.
    [[nodiscard]] std::uint32_t answer(std::uint8_t header) const;
    void take(std::uint32_t frame);

private:
    [[nodiscard]] std::optional<unsigned> decode(std::uint8_t header) const;
    [[nodiscard]] bool bit(unsigned address, unsigned number) const;
    [[nodiscard]] bool locked() const;
    /// For a fault that may name one chip of a pair.
    [[nodiscard]] bool has(Fault fault) const;
    void clear();
    void write(unsigned address, std::uint32_t value);
    void begin_update();

    Board& board_;
    int index_;
    std::array<std::uint32_t, 32> registers_{};
    /// When the power-on reset was, or will be, complete.
    Duration ready_ = never;
    Duration pump_started_{};
    std::optional<Duration> update_ends_;
};

}  // namespace epd::sim
