#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "transports/sim/dies/pixel_die.hpp"
#include "transports/sim/dies/segment_die.hpp"

namespace epd::sim {

/// The logic levels at one chip's bus pins. It is a view, and reads only what a port asks for.
class Wires {
public:
    /// `swapped` is whether CS# and D/C# are wired the wrong way round.
    Wires(const HostPins& pins, bool second_chip, bool swapped)
        : pins_(pins),
          cs_(second_chip ? pins.cs2
              : swapped   ? pins.dc
                          : pins.cs),
          dc_(swapped ? pins.cs : pins.dc) {}

    [[nodiscard]] bool selected() const { return cs_ == Level::low; }
    [[nodiscard]] bool dc() const { return dc_ != Level::low; }
    [[nodiscard]] bool scl() const { return pins_.scl != Level::low; }
    [[nodiscard]] bool sda() const { return pins_.sda != Level::low; }
    [[nodiscard]] bool host_drives_sda() const { return pins_.sda != Level::floating; }
    [[nodiscard]] bool wr() const { return pins_.wr != Level::low; }
    [[nodiscard]] bool rd() const { return pins_.rd != Level::low; }
    [[nodiscard]] std::optional<std::uint8_t> data() const { return pins_.data; }

private:
    const HostPins& pins_;
    Level cs_;
    Level dc_;
};

/// A chip's bus interface: it turns edges into bytes or frames, and checks their timing.
class Port : public Interface {
public:
    virtual void update(const Wires& before, const Wires& now) = 0;
    /// Adds what this chip drives.
    virtual void drive(ModulePins& pins) const = 0;

protected:
    explicit Port(Board& board) : board_(board) {}

    [[nodiscard]] Board& board() const { return board_; }
    /// A violation unless `took` is at least `least_ns`. Half a nanosecond of rounding either side is
    /// allowed.
    void require(Duration took, int least_ns, std::string_view what) const {
        if (took.count() + 1 < least_ns) {
            too_short(took, least_ns, what);
        }
    }
    [[nodiscard]] Duration since(Duration then) const { return board_.now - then; }

private:
    [[gnu::cold]] void too_short(Duration took, int least_ns, std::string_view what) const;

    Board& board_;
};

/// What the three serial buses share: mode 0 edges, and the limits on them.
class SerialPort : public Port {
public:
    void update(const Wires& before, const Wires& now) final;
    void drive(ModulePins& pins) const final;

protected:
    using Port::Port;

    /// Bits of the present word so far.
    [[nodiscard]] int bits() const { return bits_; }
    [[nodiscard]] std::uint32_t word() const { return word_; }

private:
    [[nodiscard]] virtual int word_bits() const = 0;
    [[nodiscard]] virtual bool uses_dc() const { return false; }
    /// Whether the chip's output shares the host's wire.
    [[nodiscard]] virtual bool half_duplex() const { return false; }
    /// What the chip puts out for the next rising edge.
    [[nodiscard]] virtual Level output(const Wires& now) = 0;
    /// `answered` is whether the chip drove the last bit.
    virtual void take_word(const Wires& now, bool answered) = 0;

    void rise(const Wires& now);
    void deselect();
    [[nodiscard]] const SerialTiming& limits() const;

    int bits_ = 0;
    std::uint32_t word_ = 0;
    Level output_ = Level::floating;
    /// Whether the last bit went to the host on a shared wire.
    bool reading_ = false;
    bool clocked_ = false;

    Duration selected_ = long_ago;
    Duration deselected_ = long_ago;
    Duration rose_ = long_ago;
    Duration fell_ = long_ago;
    Duration sda_changed_ = long_ago;
    Duration dc_changed_ = long_ago;
    /// Of this frame: how long CS# was high before it, and low before its first clock.
    Duration gap_{};
    Duration lead_{};
};

/// 4-wire or 3-wire SPI.
[[nodiscard]] std::unique_ptr<Port> make_byte_port(Board& board, PixelDie& die, bool three_wire);
/// The 8080 or 6800 bus.
[[nodiscard]] std::unique_ptr<Port> make_parallel_port(Board& board, PixelDie& die, bool motorola);
/// The 32-bit SPI of one SSD1621, or of a pair, which shares every wire.
[[nodiscard]] std::unique_ptr<Port> make_frame_port(Board& board, std::span<SegmentDie* const> dies);

}  // namespace epd::sim
