#pragma once

#include "transports/ftdi/channel.hpp"
#include "transports/ftdi/mpsse_encoder.hpp"
#include "transports/usb/bridge.hpp"

namespace epd::ftdi {

/// Runs MPSSE opcodes over a channel and keeps track of where the engine is.
///
/// Restarting the engine lets go of every pin, which would cut a burn short. So after a failure it is the
/// last resort: for when an opcode is half-sent that must not run, or when the engine no longer answers.
class MpsseBridge final : public usb::Bridge {
public:
    /// No opcode that switches one of `supplies` is ever completed after a failure.
    MpsseBridge(Channel channel, const usb::Part& part, const Fixture& fixture, usb::PinMask supplies);

    [[nodiscard]] usb::Encoder& encoder() override { return encoder_; }
    Bytes flush() override;
    void synchronise() override;
    [[nodiscard]] std::optional<std::vector<std::string>> check_supply_pins() override;

private:
    void transmit(ByteView opcodes);
    /// Reads until `done` says so. False if the time runs out first.
    template <typename Done>
    bool receive(Bytes& replies, std::size_t expected, const Done& done);
    [[nodiscard]] bool echoes();
    [[nodiscard]] bool resume_engine();
    void restart_engine();
    void start_engine();

    Channel channel_;
    MpsseEncoder encoder_;
    usb::Part part_;
    Pins named_pins_;
    usb::PinMask supplies_;
    /// For each transfer of the latest batch, which the engine may still be running after a failure.
    Duration timeout_ = usb::patience;
    unsigned echo_count_ = 0;
    bool is_opening_ = true;

    /// Whether the two members below are true of the engine. At open they are not: a killed program may have
    /// left any opcode half-sent, and no request can show that without risking to complete it.
    bool known_ = false;
    Bytes rest_of_opcode_;
    usb::PinState pins_;
};

}  // namespace epd::ftdi
