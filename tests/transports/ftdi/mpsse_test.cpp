#include <algorithm>

#include "tests/support/catch.hpp"
#include "transports/ftdi/mpsse_encoder.hpp"
#include "transports/ftdi/mpsse_stream.hpp"
#include "transports/usb/framer.hpp"

namespace epd::ftdi {
namespace {

using test::contains;

constexpr std::uint16_t ft2232d = 0x0500;
constexpr std::uint16_t ft232h = 0x0900;

constexpr usb::Wiring always_on{
    .sck = 0x01, .data = 0x02, .cs = 0x08, .dc = 0x10, .reset = 0x40, .busy = 0x20};

usb::Wiring three_wire() {
    usb::Wiring wiring = always_on;
    wiring.kind = BusKind::spi3;
    return wiring;
}

usb::Wiring with_supplies() {
    usb::Wiring wiring = always_on;
    wiring.vpp = 0x80;
    wiring.vci = 0x200;
    wiring.active_low = 0x280;
    return wiring;
}

/// An idle bus with nothing queued.
struct Idle {
    explicit Idle(const usb::Wiring& wiring = always_on, int pin_hold = 1)
        : encoder(usb::identify(Adapter::ftdi, ft232h), pin_hold),
          controls(encoder, wiring),
          framer(encoder, controls, wiring, {.kind = wiring.kind}) {
        controls.resume();
        take();
    }

    void set(Signal signal, bool active) {
        controls.want(signal, active);
        controls.apply();
    }

    /// In hex, with each run of equal pin-set opcodes as one and its count.
    std::string take() {
        const Bytes opcodes = encoder.take().opcodes;
        std::string text;
        for (ByteView rest = opcodes; !rest.empty();) {
            const ByteView opcode = rest.first(size_of(rest));
            int count = 0;
            for (; rest.size() >= opcode.size() && std::ranges::equal(rest.first(opcode.size()), opcode);
                 ++count) {
                rest = rest.subspan(opcode.size());
            }
            text += (text.empty() ? "" : ", ") + to_hex(opcode, " ") +
                    (count > 1 ? " x" + std::to_string(count) : "");
        }
        return text;
    }

    /// The size of the first opcode, for shifts of under 256 bytes.
    static std::size_t size_of(ByteView opcodes) {
        return opcodes[0] == 0x11 || opcodes[0] == 0x31 ? opcodes[1] + 4U : 3U;
    }

    MpsseEncoder encoder;
    usb::Controls controls;
    usb::Framer framer;
};

TEST_CASE("a 4-wire write holds each level for its time at 50 ns an opcode") {
    Idle bus;
    bus.framer.write(0x44, Bytes{0x00, 0x15});
    CHECK(bus.take() ==
          "86 02 00, 80 40 5B x3, 11 00 00 44, 80 40 5B x3, 80 50 5B x3, 11 01 00 00 15, "
          "80 50 5B x3, 80 58 5B x2, 80 48 5B x3");
}

TEST_CASE("pin_hold multiplies every hold") {
    Idle bus(always_on, 3);
    bus.framer.write(0x12, {});
    CHECK(bus.take() == "86 02 00, 80 40 5B x9, 11 00 00 12, 80 40 5B x9, 80 48 5B x15");
}

TEST_CASE("a 4-wire read is all at the read clock and takes SDA back after CS# is high") {
    Idle bus;
    bus.framer.read(0x2F, 1);
    CHECK(bus.take() ==
          "86 0B 00, 80 40 5B x3, 11 00 00 2F, 80 40 59 x4, 80 50 59 x3, 20 00 00, "
          "80 50 59 x3, 80 58 59 x2, 80 48 5B x3");
}

TEST_CASE("9-bit words are packed with no padding clocked") {
    Idle bus(three_wire());
    bus.framer.write(0x01, Bytes{0x27, 0x01, 0x00});
    CHECK(bus.take() == "86 02 00, 80 40 5B x3, 11 03 00 00 C9 E0 30, 13 03 00, 80 40 5B x3, 80 48 5B x5");
}

TEST_CASE("a 3-wire read drives the D/C bit before each byte") {
    Idle bus(three_wire());
    bus.framer.read(0x1B, 2);
    const std::string byte = "80 42 5B, 13 00 80, 80 42 59, 20 00 00, ";
    CHECK_THAT(bus.take(), contains("11 00 00 0D, 13 00 80, " + byte + byte + "80 42 59 x3, 80 4A 59 x2"));
}

TEST_CASE("no module pin is high until a call after VCI went on") {
    Idle bus(with_supplies());
    CHECK(bus.encoder.pins() == usb::PinState{0x280, 0x2DB});
    CHECK_FALSE(bus.controls.wake());
    bus.set(Signal::vpp, true);
    bus.set(Signal::vci, true);
    CHECK(bus.encoder.pins() == usb::PinState{0x080, 0x2DB});
    bus.take();
    CHECK(bus.controls.wake());
    CHECK(bus.take() == "80 88 DB x2, 80 C8 DB x5");
}

TEST_CASE("VPP goes off first and VCI last") {
    Idle bus(with_supplies());
    bus.set(Signal::vci, true);
    bus.set(Signal::vpp, true);
    bus.take();
    bus.set(Signal::vci, false);
    CHECK(bus.take() == "80 C8 DB, 80 88 DB, 80 80 DB, 82 02 02");
}

TEST_CASE("clocks are rounded down") {
    const auto [release, hertz, opcode] = test::each_row<std::uint16_t, std::uint32_t, std::string>({
        {ft232h, 20'000'000, "860100"},
        {ft232h, 10'000'000, "860200"},
        {ft232h, 9'999'999, "860300"},
        {ft232h, 2'500'000, "860B00"},
        {ft232h, 1'000'000, "861D00"},
        {ft232h, 458, "86DEFF"},
        {ft2232d, 20'000'000, "860000"},
        {ft2232d, 2'500'000, "860200"},
        {ft2232d, 1'000'000, "860500"},
    });
    MpsseEncoder encoder(usb::identify(Adapter::ftdi, release), 1);
    encoder.set_clock({hertz});
    encoder.set_clock({hertz});
    CHECK(to_hex(encoder.take().opcodes) == opcode);
}

TEST_CASE("each part gets only the opcodes that it knows") {
    const auto [release, opcodes] = test::each_row<std::uint16_t, std::string>({
        {ft232h, "8A 97 8D 85 80 48 5B 82 00 00"},
        {ft2232d, "85 80 48 5B 82 00 00"},
        {0x0800, "8A 97 8D 85 80 48 5B"},
        {0x3600, "8A 97 8D 85 80 48 5B"},
        {0x3300, "8A 97 8D 85 80 48 5B 82 00 00"},
    });
    MpsseEncoder encoder(usb::identify(Adapter::ftdi, release), 1);
    encoder.restart({});
    encoder.drive({0x48, 0x5B}, Duration{50});
    CHECK(to_hex(encoder.take().opcodes, " ") == opcodes);
}

TEST_CASE("a shift of more than 65536 bytes is split") {
    MpsseEncoder encoder(usb::identify(Adapter::ftdi, ft232h), 1);
    encoder.receive(65538);
    CHECK(to_hex(encoder.take().opcodes, " ") == "20 FF FF 20 01 00");
}

TEST_CASE("a burst ends where the replies would stall the engine") {
    const Burst long_read = next_burst(Bytes{0x80, 0x50, 0x59, 0x20, 0xFF, 0x3F, 0x80, 0x58, 0x59}, 384);
    CHECK(long_read.size == 6);
    CHECK(long_read.reply_size == 0x4000);
    CHECK(next_burst(Bytes(1000, 0x83), 384).reply_size == 336);
    CHECK(next_burst(Bytes{0x11, 0x01, 0x00, 0x20, 0x81, 0x81}, 384).reply_size == 1);
}

TEST_CASE("a cut opcode is completed only if it clocks nothing and switches no supply") {
    const Bytes opcodes{0x80, 0xC0, 0xDB, 0x11, 0x00, 0x00, 0x30, 0x80, 0x40, 0xDB, 0x81};
    const std::vector<int> expected{0, 3, 3, 3, -1, -1, -1, 7, -1, -1, 10, 11};
    std::vector<int> stops;
    for (std::size_t sent = 0; sent <= opcodes.size(); ++sent) {
        const auto stop = safe_stop(opcodes, sent, {0xC8, 0xDB}, 0x80);
        stops.push_back(stop ? static_cast<int>(*stop) : -1);
    }
    CHECK(stops == expected);
    CHECK_FALSE(only_single_bytes(opcodes));
    CHECK(only_single_bytes(Bytes{0x81, 0x87}));
}

TEST_CASE("an old echo is never taken for a new one") {
    CHECK(to_hex(echo(0).request) == "AAAB87");
    CHECK(to_hex(echo(0).answer) == "FAAAFAAB");
    for (unsigned number = 1; number < 40; ++number) {
        for (unsigned older = 0; older < number; ++older) {
            CHECK_FALSE(to_hex(echo(older).answer).ends_with(to_hex(echo(number).answer)));
        }
    }
}

TEST_CASE("a pin or a bus that the adapter lacks is refused by name") {
    const usb::Pinout narrow{
        .model = "FT4232H", .pins = 0xFF, .sck = 1, .mosi = 2, .miso = 4, .slowest_clock{458}};
    const auto refusal = [&](const Pins& pins, const BusSettings& settings) {
        return test::error_of([&] { return usb::wire_up(pins, settings, narrow); });
    };
    CHECK(refusal({.vci = Pin{"AC1", 9}}, {}).outcome() == Outcome::invalid);
    CHECK_THAT(refusal({.vci = Pin{"AC1", 9}}, {}).what(), contains("AC1"));
    CHECK_THAT(refusal({.vci = Pin{"AD1", 1}}, {}).what(), contains("AD1, which is already in use"));
    CHECK(refusal({}, {.kind = BusKind::i8080}).outcome() == Outcome::unsupported);
    CHECK_THAT(refusal({}, {.read_clock{400}}).hint(), contains("458 Hz"));

    const auto swapped =
        usb::wire_up({.cs = Pin{"AD3", 3}, .dc = Pin{"AD4", 4}}, {.swap_cs_and_dc = true}, narrow);
    CHECK(swapped.cs == 0x10);
    CHECK(swapped.dc == 0x08);
}

}  // namespace
}  // namespace epd::ftdi
