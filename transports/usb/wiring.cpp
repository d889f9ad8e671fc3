#include "transports/usb/wiring.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "core/base/error.hpp"

namespace epd::usb {
namespace {

enum class Use { input, output };

/// Hands out each of an adapter's pins once.
class PinPool {
public:
    PinPool(const Pinout& adapter, BusKind kind)
        : adapter_(adapter),
          kind_(kind),
          taken_(is_parallel(kind) ? high_pins : adapter.sck | adapter.mosi | adapter.miso) {}

    PinMask take(std::string_view role, const std::optional<Pin>& pin, Use use = Use::output) {
        if (!pin) {
            return 0;
        }
        const PinMask mask = pin->bit < 16 ? 1U << pin->bit : 0;
        const auto refuse = [&](const std::string& why) {
            return invalid(fmt::format("the fixture puts {} on {}, which {}", role, pin->name, why),
                           "move it to a free pin, or use an adapter that the fixture was wired for");
        };
        if ((mask & adapter_.pins) == 0) {
            throw refuse(fmt::format("the {} does not have", adapter_.model));
        }
        if (use == Use::output && (mask & adapter_.input_only) != 0) {
            throw refuse(fmt::format("is only an input on the {}", adapter_.model));
        }
        if ((mask & taken_) != 0) {
            throw refuse(fmt::format("is already in use on the {} bus", to_string(kind_)));
        }
        taken_ |= mask;
        active_low_ |= pin->active_low ? mask : 0;
        return mask;
    }

    [[nodiscard]] PinMask active_low() const { return active_low_; }

private:
    Pinout adapter_;
    BusKind kind_;
    PinMask taken_;
    PinMask active_low_ = 0;
};

void check_parallel(const Pins& pins, BusKind kind, const Pinout& adapter) {
    if ((adapter.pins & high_pins) != high_pins) {
        throw unsupported(
            fmt::format("the {} has too few pins for the {} bus", adapter.model, to_string(kind)),
            "use an FT232H or FT2232H, or one of the buses spi4, spi3 and spi32");
    }
    if (!pins.wr || !pins.rd) {
        throw unsupported(fmt::format("the fixture has no wr and rd pins for the {} bus", to_string(kind)),
                          "use a fixture that has them, such as ft232h-8080");
    }
}

void check_pass_rests_high(const Pins& pins, const Pinout& adapter) {
    if (pins.pass && pins.pass->bit < 16 && (adapter.rests_low >> pins.pass->bit & 1U) != 0) {
        throw invalid(fmt::format("{} of the {} is low between runs, which would read as a pass",
                                  pins.pass->name, adapter.model),
                      "move pass to another pin");
    }
}

}  // namespace

Wiring wire_up(const Pins& pins, const BusSettings& settings, const Pinout& adapter) {
    const bool parallel = is_parallel(settings.kind);
    if (parallel) {
        check_parallel(pins, settings.kind, adapter);
    }
    if (const Hertz slowest = std::min(settings.write_clock, settings.read_clock);
        slowest < adapter.slowest_clock) {
        throw invalid(fmt::format("the {} cannot clock as slowly as {}", adapter.model, to_string(slowest)),
                      fmt::format("ask for {} or more", to_string(adapter.slowest_clock)));
    }

    check_pass_rests_high(pins, adapter);
    PinPool pool(adapter, settings.kind);
    Wiring wiring{
        .kind = settings.kind,
        .sck = parallel ? 0 : adapter.sck,
        .data = parallel ? high_pins : adapter.mosi,
        .cs = pool.take("cs", pins.cs),
        .cs2 = pool.take("cs2", pins.cs2),
        .dc = pool.take("dc", pins.dc),
        .wr = pool.take("wr", pins.wr),
        .rd = pool.take("rd", pins.rd),
        .reset = pool.take("reset", pins.reset),
        .busy = pool.take("busy", pins.busy, Use::input),
        .vpp = pool.take("vpp", pins.vpp),
        .vci = pool.take("vci", pins.vci),
        .start = pool.take("start", pins.start, Use::input),
        .running = pool.take("running", pins.running),
        .pass = pool.take("pass", pins.pass),
        .fail = pool.take("fail", pins.fail),
        .active_low = pool.active_low(),
    };
    if (settings.swap_cs_and_dc) {
        std::swap(wiring.cs, wiring.dc);
    }
    return wiring;
}

}  // namespace epd::usb
