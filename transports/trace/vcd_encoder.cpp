#include "transports/trace/vcd_encoder.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "transports/usb/timing.hpp"

namespace epd::trace {
namespace {

constexpr usb::PinMask miso = 0x04;

usb::Wiring wiring_for(BusKind kind) {
    usb::Wiring wiring{.kind = kind, .cs = 0x08, .cs2 = 0x10, .dc = 0x20, .reset = 0x40};
    if (is_parallel(kind)) {
        wiring.data = usb::high_pins;
        wiring.wr = 0x01;
        wiring.rd = 0x02;
    } else {
        wiring.sck = 0x01;
        wiring.data = 0x02;
    }
    return wiring;
}

}  // namespace

VcdEncoder::VcdEncoder(VcdFile& file, BusKind kind)
    : file_(file),
      wiring_(wiring_for(kind)),
      pins_{.levels = wiring_.selects() | wiring_.low_strobes() | wiring_.reset} {
    if (is_parallel(kind)) {
        for (unsigned bit = 0; bit < 8; ++bit) {
            show(fmt::format("d{}", bit), 0x100U << bit);
        }
        show(kind == BusKind::i8080 ? "wr" : "rw", wiring_.wr);
        show(kind == BusKind::i8080 ? "rd" : "e", wiring_.rd);
    } else {
        show("sck", wiring_.sck);
        show("sda", wiring_.data);
    }
    if (kind == BusKind::spi32) {
        show("miso", miso);
    }
    show("cs", wiring_.cs);
    if (kind == BusKind::spi4 || is_parallel(kind)) {
        show("dc", wiring_.dc);
    }
    show("reset", wiring_.reset);
}

void VcdEncoder::show_second_select() {
    if (std::ranges::none_of(signals_, [this](const auto& signal) { return signal.first == wiring_.cs2; })) {
        show("cs2", wiring_.cs2);
    }
}

void VcdEncoder::drive(usb::PinState pins, Duration hold) {
    pins_ = pins;
    for (const auto& [pin, signal] : signals_) {
        file_.set(signal, (pins.levels & pin) != 0);
    }
    file_.wait(hold);
}

void VcdEncoder::sample(usb::PinMask pin) {
    drive(pins_.with_levels(pin, usb::PinMask{take_reply(1)[0]} << 8U), usb::timing::step);
}

void VcdEncoder::set_clock(Hertz ceiling) {
    half_period_ = usb::timing::half_period(ceiling);
}

void VcdEncoder::send(const usb::Bits& bits) {
    shift(bits, nullptr);
}

void VcdEncoder::receive(std::size_t count) {
    send(usb::Bits::of(take_reply(count)));
}

void VcdEncoder::exchange(ByteView bytes) {
    const usb::Bits reply = usb::Bits::of(take_reply(bytes.size()));
    shift(usb::Bits::of(bytes), &reply);
}

void VcdEncoder::show(std::string_view name, usb::PinMask pin) {
    signals_.emplace_back(pin, file_.declare(name, (pins_.levels & pin) != 0));
}

ByteView VcdEncoder::take_reply(std::size_t count) {
    return std::exchange(reply_, reply_.subspan(count)).first(count);
}

void VcdEncoder::shift(const usb::Bits& out, const usb::Bits* in) {
    for (std::size_t index = 0; index < out.count; ++index) {
        const usb::PinState low = pins_.with(wiring_.sck, false)
                                      .with(wiring_.data, out[index])
                                      .with(miso, in != nullptr && (*in)[index]);
        drive(low, half_period_);
        drive(low.with(wiring_.sck, true), half_period_);
    }
    drive(pins_.with(wiring_.sck, false), {});
}

}  // namespace epd::trace
