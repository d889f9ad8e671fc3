#include "transports/spidev/spidev_bus.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <utility>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "transports/spidev/gpio_lines.hpp"
#include "transports/spidev/spi_device.hpp"

namespace epd::spidev {
namespace {

constexpr int attempts_at_closing = 3;

/// A call to the kernel takes longer than any set-up or hold time, so there are no delays here.
class SpidevBus final : public Bus {
public:
    SpidevBus(const Fixture& fixture, Pins pins, const BusSettings& settings)
        : pins_(std::move(pins)),
          settings_(settings),
          vci_(!pins_.vci),
          power_(vci_ ? Power::up : Power::off),
          spi_(fixture.spidev.device),
          lines_(fixture.spidev.gpio_chip, pins_,
                 {{pins_.vpp, false},
                  {pins_.pass, false},
                  {pins_.fail, false},
                  {pins_.running, false},
                  {pins_.reset, vci_},
                  {pins_.cs, vci_},
                  {pins_.cs2, vci_},
                  {pins_.dc, false},
                  {pins_.vci, false}}) {}

    ~SpidevBus() override {
        for (int attempt = 0; attempt < attempts_at_closing && !make_safe(); ++attempt) {
        }
        spi_.restore();
    }

    /// Apart from the constructor, so that the destructor undoes it however far it came.
    void start(SpiReads reads) {
        spi_.configure(reads, std::max(settings_.write_clock, settings_.read_clock));
        apply();
    }

    void set(Signal signal, bool active) override {
        switch (signal) {
        case Signal::vci:
            vci_ = active || !pins_.vci;
            vpp_ = vpp_ && active;
            break;
        case Signal::vpp:
            vpp_ = false;
            if (active && vci_) {
                apply();
                in_step_ = false;
                lines_.drive({{pins_.vpp, true}});
                vpp_ = in_step_ = true;
                return;
            }
            break;
        case Signal::reset:
            reset_ = active;
            break;
        }
        apply();
    }

    void select(Target target) override {
        if (target == Target::second && !pins_.cs2) {
            throw unsupported("the fixture has no chip select for a second chip",
                              "name a cs2 pin under [pins]");
        }
        target_ = target;
    }

    void write(std::uint8_t command, ByteView data) override {
        require(BusKind::spi4, "commands");
        frame(target_, [&] {
            send_command(command, settings_.write_clock, !data.empty());
            if (!data.empty()) {
                spi_.send(data, settings_.write_clock, Then::deselect);
            }
        });
    }

    PendingReply request(std::uint8_t command, std::size_t count) override {
        require(BusKind::spi4, "commands");
        // An unpowered module's pins are all held low, so that is what it reads as.
        Bytes reply(count);
        frame(target_ == Target::both ? Target::first : target_, [&] {
            send_command(command, settings_.read_clock, count > 0);
            reply = spi_.receive(count, settings_.read_clock);
        });
        return std::make_shared<std::optional<Bytes>>(std::move(reply));
    }

    std::uint8_t read_status() override { throw not_carried("status reads"); }

    std::uint32_t exchange(std::uint32_t word) override {
        require(BusKind::spi32, "32-bit frames");
        const std::array bytes{low_byte(word >> 24U), low_byte(word >> 16U), low_byte(word >> 8U),
                               low_byte(word)};
        std::uint32_t reply = 0;
        frame(target_, [&] {
            for (const std::uint8_t byte :
                 spi_.exchange(bytes, std::min(settings_.write_clock, settings_.read_clock))) {
                reply = reply << 8U | byte;
            }
        });
        return reply;
    }

    bool busy() override {
        if (!pins_.busy) {
            throw unsupported("the fixture has no BUSY pin", "name a busy pin under [pins]");
        }
        ready();
        return shows_active(*pins_.busy);
    }

    void sync() override {
        if (!in_step_) {
            apply();
        }
    }

    void show(Lamp lamp) override {
        // A verdict is there before running ends, and gone before running begins.
        lines_.drive({{pins_.pass, lamp == Lamp::pass}, {pins_.fail, lamp == Lamp::fail}});
        lines_.drive({{pins_.running, lamp == Lamp::running}});
    }

    bool start_is_active() override { return pins_.start && shows_active(*pins_.start); }

    Clock& clock() override { return clock_; }

    [[nodiscard]] std::string description() const override {
        return fmt::format("{} with {}, reading {}", spi_.path(), lines_.label(),
                           spi_.three_wire() ? "in 3-wire mode" : "on MISO");
    }

private:
    enum class Power { off, rising, up };

    /// Brings the pins to what is wanted, from any state. Switching off needs nothing of the SPI device.
    void apply() {
        in_step_ = false;
        if (!vpp_) {
            lines_.drive({{pins_.vpp, false}});
        }
        if (!vci_) {
            power_down();
        } else if (power_ == Power::off) {
            lines_.drive({{pins_.vci, true}});
            power_ = Power::rising;
        } else {
            if (power_ == Power::rising) {
                spi_.release_select();
            }
            lines_.drive({{pins_.cs, true}, {pins_.cs2, true}});
            lines_.drive({{pins_.reset, !reset_}});
            power_ = Power::up;
        }
        in_step_ = true;
    }

    void power_down() {
        power_ = Power::off;
        lines_.drive({{pins_.reset, false}});
        if (!pins_.cs) {
            // At rest it is high, and would feed the module.
            spi_.hold_select();
        }
        lines_.drive({{pins_.cs, false}, {pins_.cs2, false}, {pins_.dc, false}, {pins_.vci, false}});
    }

    /// False while VCI is off, when a frame would power the module through its inputs.
    bool ready() {
        sync();
        if (power_ == Power::rising) {
            apply();
        }
        return power_ == Power::up;
    }

    template <typename Body>
    void frame(Target chips, const Body& body) {
        if (!ready()) {
            return;
        }
        in_step_ = false;
        spi_.release_select();
        lines_.drive(
            {{pins_.dc, false}, {pins_.cs, chips == Target::second}, {pins_.cs2, chips == Target::first}});
        body();
        lines_.drive({{pins_.cs, true}, {pins_.cs2, true}});
        in_step_ = true;
    }

    /// D/C# is a GPIO, so the command and its data are two messages, and CS# must stay low between them.
    void send_command(std::uint8_t command, Hertz clock, bool data_follows) {
        spi_.send({&command, 1}, clock, data_follows ? Then::stay_selected : Then::deselect);
        if (data_follows) {
            lines_.drive({{pins_.dc, true}});
        }
    }

    /// By two readings of three: one wrong reading of BUSY must not end a wait.
    [[nodiscard]] bool shows_active(const Pin& pin) const {
        const bool first = lines_.is_active(pin);
        return first == lines_.is_active(pin) ? first : lines_.is_active(pin);
    }

    [[nodiscard]] Error not_carried(std::string_view what) const {
        return unsupported(fmt::format("the {} bus does not carry {}", to_string(settings_.kind), what),
                           "use a fixture whose bus the chip has");
    }

    void require(BusKind kind, std::string_view what) const {
        if (settings_.kind != kind) {
            throw not_carried(what);
        }
    }

    /// True once VPP has been read back as off.
    bool make_safe() noexcept {
        try {
            lines_.drive({{pins_.vpp, false}});
            show(Lamp::none);
            vpp_ = false;
            sync();
            return !pins_.vpp || !lines_.is_active(*pins_.vpp);
        } catch (const std::exception&) {
            return false;
        }
    }

    Pins pins_;
    BusSettings settings_;
    bool vci_;
    /// Only once it has surely been switched on, so that nothing switches it on again after a failure.
    bool vpp_ = false;
    bool reset_ = false;
    Power power_;
    Target target_ = Target::first;
    /// False after a failure, when the pins may not be as wanted.
    bool in_step_ = true;
    SpiDevice spi_;
    GpioLines lines_;
    SteadyClock clock_;
};

}  // namespace

std::unique_ptr<Bus> open_bus(const Fixture& fixture, const BusSettings& settings) {
    check_spidev_bus(settings.kind);
    Pins pins = fixture.pins;
    if (settings.swap_cs_and_dc) {
        if (!pins.cs) {
            throw unsupported("the kernel's chip select cannot serve as D/C#", "name a cs pin under [pins]");
        }
        std::swap(pins.cs, pins.dc);
    }
    auto bus = std::make_unique<SpidevBus>(fixture, std::move(pins), settings);
    bus->start(settings.kind == BusKind::spi32 ? SpiReads::miso : fixture.spidev.reads);
    return bus;
}

}  // namespace epd::spidev
