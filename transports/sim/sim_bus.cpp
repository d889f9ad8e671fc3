#include "transports/sim/sim_bus.hpp"

#include <fstream>
#include <utility>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "transports/sim/pin_host.hpp"

namespace epd::sim {
namespace {

Error objection(std::string_view text) {
    return {
        Outcome::station_error, Cause::simulator, fmt::format("the simulated module objects: {}", text),
        "check the raw commands, extra commands and clocks in use; if they are the defaults, report a bug "
        "with a --trace"};
}

class SimBus final : public Bus {
public:
    SimBus(const ModuleSpec& spec, const BusSettings& settings, bool always_pins)
        : lock_(spec.state),
          module_(spec),
          host_(module_, clock_, settings),
          settings_(settings),
          may_skip_pins_(!always_pins && host_.is_legal_for(module_.board().facts)) {
        if (!spec.host_chip.empty()) {
            same_chip_ = &facts_of(spec.host_chip) == &module_.board().facts;
        } else if (!module_.board().glass.fits()) {
            same_chip_ = false;
        }
        if (!spec.state.empty()) {
            events_.open(spec.state / "events.log", std::ios::app);
            module_.board().log.record_events();
        }
    }

    SimBus(const SimBus&) = delete;
    SimBus& operator=(const SimBus&) = delete;

    ~SimBus() override {
        try {
            host_.set(Signal::vpp, false);
            collect();
        } catch (const std::exception&) {
            // Only the state folder is left to fail, and nobody is left to tell.
        }
    }

    void set(Signal signal, bool active) override {
        host_.set(signal, active);
        if (active || signal == Signal::reset) {
            check();
        } else {
            collect();
        }
        sync();
    }

    void select(Target target) override { target_ = target; }

    void write(std::uint8_t command, ByteView data) override { transfer(command, data, {}); }

    [[nodiscard]] PendingReply request(std::uint8_t command, std::size_t count) override {
        auto reply = std::make_shared<std::optional<Bytes>>(Bytes(count));
        transfer(command, {}, reply->value());
        return reply;
    }

    [[nodiscard]] std::uint8_t read_status() override {
        require(is_parallel(settings_.kind), "a status cycle");
        const std::uint8_t status = host_.read_status(target_);
        check();
        return status;
    }

    std::uint32_t exchange(std::uint32_t frame) override {
        require(settings_.kind == BusKind::spi32, "a 32-bit frame");
        const std::uint32_t reply = host_.exchange(frame);
        check();
        return reply;
    }

    [[nodiscard]] bool busy() override {
        // Looking takes time, so even a host that never sleeps sees BUSY fall.
        clock_.sleep(10us);
        const bool high = module_.sense(clock_.now()).busy != Level::low;
        collect();
        sync();
        return high;
    }

    /// As with an adapter's queue, commands are only sure to be in events.log after this.
    void sync() override { events_.flush(); }

    [[nodiscard]] Clock& clock() override { return clock_; }

    [[nodiscard]] std::string description() const override { return description_; }

    bool load_next_module() override {
        module_.insert(true, clock_.now());
        collect();
        sync();
        pending_.reset();
        return true;
    }

private:
    void require(bool possible, std::string_view what) const {
        if (!possible) {
            throw objection(fmt::format("{} cannot be sent on the {} bus", what, to_string(settings_.kind)));
        }
    }

    void transfer(std::uint8_t command, ByteView data, std::span<std::uint8_t> reply) {
        require(settings_.kind != BusKind::spi32, "a command byte");
        if (may_skip_pins_ && module_.understands(settings_)) {
            clock_.sleep(host_.command_time(!reply.empty()));
            const Duration began = clock_.now();
            clock_.sleep(host_.data_time(data.size() + reply.size(), !reply.empty()));
            module_.transfer(target_, command, data, reply, began, clock_.now());
        } else {
            host_.transfer(target_, command, data, reply);
        }
        module_.end_command();
        check();
    }

    [[nodiscard]] bool excused(Excuse excuse) const {
        if (excuse == Excuse::none) {
            return false;
        }
        return excuse == Excuse::size_probe || (excuse == Excuse::other_chip && same_chip_ != true) ||
               same_chip_ == false || module_.misleads() || !module_.understands(settings_);
    }

    /// Logs what has happened, and keeps the first violation that is the host's own for `check`.
    void collect() {
        Log& log = module_.board().log;
        std::vector<std::string> lines = log.take_events();
        for (const Violation& violation : log.take_violations()) {
            const bool passes = excused(violation.excuse);
            lines.push_back((passes ? "EXCUSED " : "VIOLATION ") + violation.text);
            if (!passes && !pending_) {
                pending_ = violation.text;
            }
        }
        for (const std::string& line : lines) {
            events_ << line << '\n';
        }
    }

    void check() {
        collect();
        if (pending_) {
            throw objection(*std::exchange(pending_, std::nullopt));
        }
    }

    FolderLock lock_;
    VirtualClock clock_;
    Module module_;
    PinHost host_;
    BusSettings settings_;
    bool may_skip_pins_;
    /// Whether the host's profile names the module's chip; empty when that is not known.
    std::optional<bool> same_chip_;
    std::string description_ = fmt::format("simulated {}", module_.board().facts.name);
    Target target_ = Target::first;
    std::ofstream events_;
    std::optional<std::string> pending_;
};

}  // namespace

std::unique_ptr<Bus> open_bus(const ModuleSpec& spec, const BusSettings& settings) {
    check_spec(spec);
    return std::make_unique<SimBus>(spec, settings, false);
}

std::unique_ptr<Bus> open_pin_bus(const ModuleSpec& spec, const BusSettings& settings) {
    check_spec(spec);
    return std::make_unique<SimBus>(spec, settings, true);
}

}  // namespace epd::sim
