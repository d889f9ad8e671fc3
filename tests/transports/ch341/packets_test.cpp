#include "transports/ch341/packets.hpp"

#include <algorithm>

#include "tests/support/catch.hpp"
#include "transports/ch341/packet_encoder.hpp"

namespace epd::ch341 {
namespace {

using usb::Bits;

/// CS# and SCK are low; D1, D2 and D4 are high.
struct Selected {
    explicit Selected(Hertz clock = {10'000'000}, usb::PinMask outputs = 0x3F) {
        encoder.restart({0x16, outputs});
        encoder.set_clock(clock);
    }
    std::string take() { return to_hex(encoder.take().packets, " "); }

    PacketEncoder encoder;
};

std::string times(int count, const std::string& text) {
    std::string result;
    while (count-- > 0) {
        result += text;
    }
    return result;
}

TEST_CASE("levels are set before directions") {
    PacketEncoder encoder;
    encoder.drive({0x37, 0x3F}, {});
    CHECK(to_hex(encoder.take().packets, " ") == "AB B7 7F 20");
}

TEST_CASE("a BUSY poll is one sample") {
    Selected selected;
    selected.encoder.sample(0x40);
    const Batch batch = selected.encoder.take();
    CHECK(to_hex(batch.packets, " ") == "AB 00 20");
    CHECK(batch.decode(Bytes{0x57}) == Bytes{0x57});
}

TEST_CASE("the SPI stream gets full packets with each byte reversed and the pin stream the rest") {
    Selected selected;
    Bytes data(31, 0x12);
    data.push_back(0x80);
    selected.encoder.send(Bits::of(data));
    CHECK(selected.take() == "A8" + times(31, " 48") + " AB B6 BE" + times(7, " 96 9E") + " 96 20");
}

TEST_CASE("a pin stream is ended and padded before an SPI packet") {
    Selected selected;
    selected.encoder.drive({0x16, 0x3F}, {});
    selected.encoder.send(Bits::of(Bytes(31, 0x01)));
    CHECK(selected.take() == "AB 96" + times(30, " 20") + " A8" + times(31, " 80"));
}

TEST_CASE("a clock below the fixed rate keeps to the pin stream") {
    Selected selected(Hertz{1'999'999});
    selected.encoder.send(Bits::of(Bytes(100)));
    const Batch batch = selected.encoder.take();
    for (const ByteView packet : split_packets(batch.packets)) {
        CHECK(packet.front() == pin_stream);
        CHECK(packet.back() == step::end);
    }
}

TEST_CASE("slow clocks wait out each half period") {
    Selected selected(Hertz{5'000});
    selected.encoder.send({{0x80}, 1});
    CHECK(selected.take() == "AB B6 FF E5 BE FF E5 B6 20");  // 63 + 37 us
}

TEST_CASE("SDA is released before the falling edge that the module answers on") {
    Selected selected;
    selected.encoder.send_and_release({{0x80}, 1});
    CHECK(selected.take() == "AB B6 BE 5F B6 20");
}

TEST_CASE("a read samples while SCK is high and takes bit 7 of each answer") {
    Selected selected(Hertz{2'500'000}, 0x1F);
    selected.encoder.receive(1);
    const Batch batch = selected.encoder.take();
    CHECK(to_hex(batch.packets, " ") == "AB" + times(8, " 96 9E 00") + " 96 20");
    CHECK(batch.decode(Bytes{0xFF, 0x7F, 0x80, 0x00, 0x1E, 0x9E, 0x00, 0x80}) == Bytes{0xA5});
}

TEST_CASE("the answers to SPI packets are skipped") {
    Selected selected;
    selected.encoder.send(Bits::of(Bytes(31)));
    selected.encoder.sample(0x40);
    Bytes answers(31, 0xFF);
    answers.push_back(0x42);
    CHECK(selected.encoder.take().decode(answers) == Bytes{0x42});
}

TEST_CASE("no answer of a batch has the size of an echo") {
    Selected selected;
    selected.encoder.send(Bits::of(Bytes(62)));
    selected.encoder.receive(64);
    selected.encoder.sample(0x40);
    const Batch batch = selected.encoder.take();
    const auto packets = split_packets(batch.packets);
    for (unsigned number = 0; number < 30; ++number) {
        CHECK(echo(number).size() <= packet_size);
        CHECK(reply_size(echo(number)) != reply_size(echo(number + 1)));
        CHECK(std::ranges::count(packets, reply_size(echo(number)), reply_size) == 0);
    }
}

TEST_CASE("pins are followed through a transfer that was cut short") {
    Bytes transfer{spi_stream};
    transfer.resize(packet_size, 0x81);
    append(transfer, Bytes{pin_stream, 0xB7, 0x5F, 0xC5, 0x96, step::end, 0x80});
    CHECK(pins_after({}, ByteView(transfer).first(34)) == usb::PinState{0x37, 0});
    CHECK(pins_after({}, transfer) == usb::PinState{0x16, 0x1F});
}

}  // namespace
}  // namespace epd::ch341
