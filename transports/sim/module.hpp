#pragma once

#include <memory>
#include <vector>

#include "core/bus.hpp"
#include "transports/sim/ports/port.hpp"

namespace epd::sim {

/// A socket and the module in it: supplies, reset, wiring and one or two chips. Socket and the simulated Bus
/// are two faces of it.
class Module {
public:
    /// `spec` has passed `check_spec`.
    explicit Module(const ModuleSpec& spec);

    void drive(const HostPins& pins, Duration at);
    [[nodiscard]] ModulePins sense(Duration at);
    void remove(Duration at);
    void insert(bool blank, Duration at);

    /// The short cut past a pixel controller's bus pins, for a host that it `understands` and whose timing is
    /// legal. `reply` is filled as by a read.
    void transfer(Target target, std::uint8_t command, ByteView data, std::span<std::uint8_t> reply,
                  Duration began, Duration ends);
    /// The last command has had all of its parameters.
    void end_command();

    /// Whether the module is strapped and wired for the way a host speaks.
    [[nodiscard]] bool understands(const BusSettings& settings) const;
    /// Whether a fault hides the chip's state from the host, or keeps it from being reset.
    [[nodiscard]] bool misleads() const;

    [[nodiscard]] Board& board() { return board_; }

private:
    void load(bool blank);
    void connect_ports();
    void advance(Duration at) {
        board_.now = std::max(board_.now, at);
        if (board_.at_work || board_.pulled || !pins_.vci) {
            catch_up();
        }
    }
    void catch_up();
    /// All that is not an edge on the bus of a chip that listens: supplies, reset, and pins out of turn.
    void follow_controls(const HostPins& before);
    void unplug();
    void check_back_feed();
    void switch_supplies(const HostPins& before);
    void switch_reset();
    void power_on();
    void halt(std::string_view cause);
    [[nodiscard]] bool powered() const { return present_ && pins_.vci; }
    /// For the short cut: whether bytes reach the chips.
    [[nodiscard]] bool listening();
    [[nodiscard]] bool has(Fault fault) const { return board_.faults.has(fault); }

    std::vector<FaultEntry> fault_list_;
    Board board_;
    /// Counts the modules that this socket has held, from 1.
    int number_ = 0;
    bool present_ = false;
    BusKind strap_ = BusKind::spi4;

    std::vector<std::unique_ptr<Die>> dies_;
    std::vector<PixelDie*> pixel_dies_;
    std::vector<SegmentDie*> segment_dies_;
    /// Empty while the chips are not listening: absent, unpowered or in reset.
    std::vector<std::unique_ptr<Port>> ports_;

    HostPins pins_;
    bool in_reset_ = false;
    Duration reset_began_{};
    Duration vci_went_off_ = long_ago;
};

}  // namespace epd::sim
