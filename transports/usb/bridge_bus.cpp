#include <algorithm>
#include <exception>
#include <utility>
#include <vector>

#include "core/base/error.hpp"
#include "transports/usb/bridge.hpp"
#include "transports/usb/controls.hpp"
#include "transports/usb/framer.hpp"

namespace epd::usb {
namespace {

constexpr int closing_attempts = 3;

class BridgeBus final : public Bus {
public:
    BridgeBus(std::unique_ptr<Bridge> bridge, const Wiring& wiring, const BusSettings& settings,
              std::string description)
        : bridge_(std::move(bridge)),
          wiring_(wiring),
          controls_(bridge_->encoder(), wiring),
          framer_(bridge_->encoder(), controls_, wiring, settings),
          description_(std::move(description)) {}

    ~BridgeBus() override {
        controls_.want(Lamp::none);
        for (int attempt = 0; attempt < closing_attempts && !switch_vpp_off(); ++attempt) {
            in_step_ = false;
        }
    }

    void set(Signal signal, bool active) override {
        // Switching off counts even if getting back in step fails.
        if (!active) {
            controls_.want(signal, active);
        }
        get_in_step();
        controls_.want(signal, active);
        controls_.apply();
    }

    void select(Target target) override { framer_.select(target); }

    void write(std::uint8_t command, ByteView data) override {
        if (ready()) {
            framer_.write(command, data);
        }
    }

    PendingReply request(std::uint8_t command, std::size_t count) override {
        auto reply = std::make_shared<std::optional<Bytes>>();
        if (ready()) {
            framer_.read(command, count);
            awaited_.emplace_back(reply, count);
        } else {
            *reply = silence(count);
        }
        return reply;
    }

    std::uint8_t read_status() override {
        return ask(1, [&] { framer_.read_status(); }).at(0);
    }

    std::uint32_t exchange(std::uint32_t frame) override {
        std::uint32_t reply = 0;
        for (const std::uint8_t byte : ask(4, [&] { framer_.exchange(frame); })) {
            reply = reply << 8U | byte;
        }
        return reply;
    }

    bool busy() override {
        if (wiring_.busy == 0) {
            throw unsupported("the fixture has no BUSY pin", "name a busy pin under [pins]");
        }
        ready();
        return is_active(wiring_.busy);
    }

    void show(Lamp lamp) override {
        controls_.want(lamp);
        get_in_step();
        controls_.apply_lamps();
        sync();
    }

    bool start_is_active() override {
        get_in_step();
        return wiring_.start != 0 && is_active(wiring_.start);
    }

    /// Leaves the idle levels to a later call, so that VCI can settle before any pin is high.
    void sync() override {
        get_in_step();
        bridge_->encoder().sample(low_pins);
        flush();
    }

    std::optional<std::vector<std::string>> check_supply_pins() override {
        return bridge_->check_supply_pins();
    }
    Clock& clock() override { return clock_; }
    [[nodiscard]] std::string description() const override { return description_; }

private:
    void get_in_step() {
        if (!in_step_) {
            bridge_->synchronise();
            controls_.resume();
            in_step_ = true;
        }
    }

    /// False while VCI is off, when a frame would power the module through its inputs.
    bool ready() {
        get_in_step();
        return controls_.wake();
    }

    /// Answers the requests, and returns what was read after them.
    Bytes flush() {
        const auto awaited = std::exchange(awaited_, {});
        in_step_ = false;
        const Bytes replies = bridge_->flush();
        in_step_ = true;
        ByteView rest = replies;
        for (const auto& [reply, count] : awaited) {
            *reply = to_bytes(rest.first(count));
            rest = rest.subspan(count);
        }
        return to_bytes(rest);
    }

    /// An unpowered module's pins are all held low, so that is what it reads as.
    Bytes silence(std::size_t count) {
        sync();
        return Bytes(count);
    }

    template <typename Frame>
    Bytes ask(std::size_t count, const Frame& frame) {
        if (!ready()) {
            return silence(count);
        }
        frame();
        return flush();
    }

    /// By two readings of three, in one round trip: one wrong reading of BUSY must not end a wait.
    bool is_active(PinMask pin) {
        for (int reading = 0; reading < 3; ++reading) {
            bridge_->encoder().sample(pin);
        }
        const auto shows_active = [&](PinMask byte) {
            return wiring_.is_active(pin, (pin & high_pins) != 0 ? byte << 8U : byte);
        };
        return std::ranges::count_if(flush(), shows_active) >= 2;
    }

    /// True once the pin has been read back as off.
    bool switch_vpp_off() noexcept {
        try {
            set(Signal::vpp, false);
            controls_.apply_lamps();
            return !is_active(wiring_.vpp);
        } catch (const std::exception&) {
            return false;
        }
    }

    std::unique_ptr<Bridge> bridge_;
    Wiring wiring_;
    Controls controls_;
    Framer framer_;
    std::string description_;
    SteadyClock clock_;
    std::vector<std::pair<PendingReply, std::size_t>> awaited_;
    bool in_step_ = false;
};

}  // namespace

std::unique_ptr<Bus> bus_over(std::unique_ptr<Bridge> bridge, const Wiring& wiring,
                              const BusSettings& settings, std::string description) {
    auto bus = std::make_unique<BridgeBus>(std::move(bridge), wiring, settings, std::move(description));
    bus->sync();
    return bus;
}

}  // namespace epd::usb
