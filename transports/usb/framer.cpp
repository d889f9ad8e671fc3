#include "transports/usb/framer.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "transports/usb/timing.hpp"

namespace epd::usb {

Framer::Framer(Encoder& encoder, Controls& controls, const Wiring& wiring, const BusSettings& settings)
    : encoder_(encoder), controls_(controls), wiring_(wiring), settings_(settings) {}

void Framer::select(Target target) {
    if (target == Target::second && wiring_.cs2 == 0) {
        throw unsupported("the fixture has no chip select for a second chip", "name a cs2 pin under [pins]");
    }
    target_ = target;
}

void Framer::write(std::uint8_t command, ByteView data) {
    require(wiring_.kind != BusKind::spi32, "commands");
    begin_frame(listening(), settings_.write_clock);
    if (is_parallel(wiring_.kind)) {
        write_cycle(command);
        if (!data.empty()) {
            begin_data();
        }
        for (const std::uint8_t byte : data) {
            write_cycle(byte);
        }
    } else if (wiring_.kind == BusKind::spi3) {
        encoder_.send(pack_nine_bit(command, data));
    } else {
        encoder_.send({{command}, 8});
        if (!data.empty()) {
            begin_data();
            encoder_.send(Bits::of(data));
        }
    }
    controls_.end_frame();
}

void Framer::read(std::uint8_t command, std::size_t count) {
    require(wiring_.kind != BusKind::spi32, "commands");
    begin_frame(answering(), settings_.read_clock);
    if (is_parallel(wiring_.kind)) {
        write_cycle(command);
        turn_parallel_bus();
        begin_data();
        read_cycles(count);
    } else if (wiring_.kind == BusKind::spi3) {
        read_nine_bit(command, count);
    } else {
        encoder_.send_and_release({{command}, 8});
        begin_data();
        encoder_.receive(count);
    }
    controls_.end_frame();
}

void Framer::read_status() {
    require(is_parallel(wiring_.kind), "status reads");
    turn_parallel_bus();
    begin_frame(answering(), settings_.read_clock);
    read_cycles(1);
    controls_.end_frame();
}

void Framer::exchange(std::uint32_t frame) {
    require(wiring_.kind == BusKind::spi32, "32-bit frames");
    begin_frame(listening(), std::min(settings_.write_clock, settings_.read_clock));
    encoder_.exchange(bytes_of(frame));
    controls_.end_frame();
}

void Framer::begin_frame(PinMask chips, Hertz clock) {
    if (!is_parallel(wiring_.kind)) {
        encoder_.set_clock(clock);
    }
    encoder_.drive(encoder_.pins().with(chips, false), timing::setup);
}

void Framer::begin_data() {
    encoder_.drive(encoder_.pins(), timing::hold);
    encoder_.drive(encoder_.pins().with(wiring_.dc, true), timing::setup);
}

void Framer::strobe(PinMask pin, Duration width, bool sampled) {
    const PinMask resting = encoder_.pins().levels;
    encoder_.drive(encoder_.pins().with_levels(pin, ~resting), width);
    if (sampled) {
        encoder_.sample(wiring_.data);
    }
    encoder_.drive(encoder_.pins().with_levels(pin, resting), timing::between_strobes);
}

void Framer::write_cycle(std::uint8_t byte) {
    encoder_.drive(encoder_.pins().with_levels(wiring_.data, PinMask{byte} << 8U), timing::step);
    strobe(wiring_.kind == BusKind::i8080 ? wiring_.wr : wiring_.rd, timing::write_strobe, false);
}

/// Lets go of D7-D0, then raises R/W#. The 8080's WR# is the same pin and is high already.
void Framer::turn_parallel_bus() {
    encoder_.drive(encoder_.pins().releasing(wiring_.data), timing::step);
    encoder_.drive(encoder_.pins().with(wiring_.wr, true), timing::step);
}

void Framer::read_cycles(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
        strobe(wiring_.rd, timing::read_strobe, true);
    }
}

/// The host sends the D/C bit of every word, also of those whose byte the module sends (SSD1680 rev 0.14,
/// section 6.1.3).
void Framer::read_nine_bit(std::uint8_t command, std::size_t count) {
    const Bits data_follows{{0x80}, 1};
    encoder_.send(pack_nine_bit(command, {}));
    for (std::size_t i = 0; i < count; ++i) {
        encoder_.drive(encoder_.pins().with(wiring_.data, true).driving(wiring_.data), timing::step);
        encoder_.send_and_release(data_follows);
        encoder_.receive(1);
    }
}

void Framer::require(bool possible, std::string_view what) const {
    if (!possible) {
        throw unsupported(fmt::format("the {} bus does not carry {}", to_string(wiring_.kind), what),
                          "use a fixture whose bus the chip has");
    }
}

}  // namespace epd::usb
