#include "transports/sim/pin_host.hpp"

#include <utility>

namespace epd::sim {
namespace {

/// Around every change of CS#, D/C# or a supply: longer than any chip's set-up and hold times.
constexpr Duration guard = 250ns;
constexpr Duration strobe_setup = 25ns;

Level level(bool high) {
    return high ? Level::high : Level::low;
}

Duration half_period_of(Hertz clock, BusKind kind) {
    const std::int64_t hertz = std::max<std::int64_t>(clock.value, 1);
    const Duration half((500'000'000 + hertz - 1) / hertz);
    // An adapter's pin changes are slower than a parallel cycle needs to be.
    return is_parallel(kind) ? std::max(half, Duration(parallel_cycle_ns / 2)) : half;
}

}  // namespace

PinHost::PinHost(Module& module, Clock& clock, const BusSettings& settings)
    : module_(module),
      clock_(clock),
      settings_(settings),
      write_half_(half_period_of(settings.write_clock, settings.kind)),
      read_half_(half_period_of(settings.read_clock, settings.kind)) {}

bool PinHost::is_legal_for(const Facts& facts) const {
    const auto meets = [](Duration half, const SerialTiming& least) {
        return half.count() >= std::max({least.period_ns / 2, least.half_period_ns, least.data_hold_ns});
    };
    return is_parallel(settings_.kind) ||
           (meets(write_half_, facts.timing) && meets(read_half_, read_timing));
}

Duration PinHost::command_time(bool reads) const {
    return guard + data_time(1, reads);
}

Duration PinHost::data_time(std::size_t bytes, bool reads) const {
    const int bits = settings_.kind == BusKind::spi3 ? 9 : 8;
    const Duration word =
        is_parallel(settings_.kind) ? 2 * half_period(reads) + strobe_setup : 2 * bits * half_period(reads);
    return guard + word * static_cast<std::int64_t>(bytes);
}

void PinHost::hold(Duration time) {
    HostPins wired = pins_;
    if (settings_.swap_cs_and_dc) {
        std::swap(wired.cs, wired.dc);
    }
    module_.drive(wired, clock_.now());
    clock_.sleep(time);
}

void PinHost::go_idle() {
    pins_ = {.vci = pins_.vci, .vpp = pins_.vpp};
    if (!pins_.vci) {
        return;
    }
    pins_.reset = level(!reset_);
    pins_.cs = pins_.cs2 = Level::high;
    if (settings_.kind != BusKind::spi3 && settings_.kind != BusKind::spi32) {
        pins_.dc = Level::low;
    }
    if (is_parallel(settings_.kind)) {
        pins_.wr = Level::high;
        pins_.rd = level(settings_.kind == BusKind::i8080);
    } else {
        pins_.scl = pins_.sda = Level::low;
    }
}

void PinHost::set(Signal signal, bool active) {
    (signal == Signal::vci ? pins_.vci : signal == Signal::vpp ? pins_.vpp : reset_) = active;
    go_idle();
    hold(guard);
}

void PinHost::select(Target target) {
    pins_.cs = level(target == Target::second);
    pins_.cs2 = level(target == Target::first);
    hold(guard);
}

void PinHost::deselect() {
    hold(guard);
    pins_.cs = pins_.cs2 = Level::high;
    hold(guard);
    go_idle();
    hold(guard);
}

bool PinHost::clock_bit(Level sda, Duration half) {
    pins_.sda = sda;
    hold(half);
    const bool high = module_.sense(clock_.now()).sda != Level::low;
    pins_.scl = Level::high;
    hold(half);
    pins_.scl = Level::low;
    return high;
}

std::uint8_t PinHost::serial_word(bool is_data, std::optional<std::uint8_t> byte, Duration half) {
    if (settings_.kind == BusKind::spi3) {
        clock_bit(level(is_data), half);
    } else if (pins_.dc != level(is_data)) {
        hold(guard);
        pins_.dc = level(is_data);
    }
    unsigned read = 0;
    for (int bit = 7; bit >= 0; --bit) {
        read =
            read << 1U | (clock_bit(byte ? level((*byte >> bit & 1) != 0) : Level::floating, half) ? 1U : 0U);
    }
    return low_byte(read);
}

std::uint8_t PinHost::parallel_cycle(bool is_data, std::optional<std::uint8_t> byte, Duration half) {
    const bool motorola = settings_.kind == BusKind::m6800;
    Level& strobe = motorola || !byte ? pins_.rd : pins_.wr;
    pins_.dc = level(is_data);
    pins_.data = byte;
    pins_.wr = level(!motorola || !byte);
    hold(strobe_setup);
    strobe = level(motorola);
    hold(half);
    const std::uint8_t read = module_.sense(clock_.now()).data.value_or(0xFF);
    strobe = level(!motorola);
    hold(half);
    return read;
}

void PinHost::transfer(Target target, std::uint8_t command, ByteView data, std::span<std::uint8_t> reply) {
    const auto word = [this, half = half_period(!reply.empty())](bool is_data,
                                                                 std::optional<std::uint8_t> byte) {
        return is_parallel(settings_.kind) ? parallel_cycle(is_data, byte, half)
                                           : serial_word(is_data, byte, half);
    };
    select(target);
    word(false, command);
    for (const std::uint8_t byte : data) {
        word(true, byte);
    }
    for (std::uint8_t& byte : reply) {
        byte = word(true, std::nullopt);
    }
    deselect();
}

std::uint8_t PinHost::read_status(Target target) {
    select(target);
    const std::uint8_t status = parallel_cycle(false, std::nullopt, read_half_);
    deselect();
    return status;
}

std::uint32_t PinHost::exchange(std::uint32_t frame) {
    select(Target::first);
    std::uint32_t read = 0;
    for (int bit = 31; bit >= 0; --bit) {
        read = read << 1U | (clock_bit(level((frame >> bit & 1U) != 0), write_half_) ? 1U : 0U);
    }
    deselect();
    return read;
}

}  // namespace epd::sim
