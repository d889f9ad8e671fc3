// The CH341A in its SPI and GPIO mode. Every USB packet is one command.

#include <algorithm>
#include <deque>

#include <fmt/core.h>
#include <libusb.h>

#include "tests/usb/standin/engine.hpp"

namespace epd::standin {
namespace {

namespace command {
constexpr std::uint8_t read_pins = 0xA0;
constexpr std::uint8_t set_pins = 0xA1;
constexpr std::uint8_t spi_stream = 0xA8;
constexpr std::uint8_t set_up = 0xAA;
constexpr std::uint8_t pin_stream = 0xAB;
}  // namespace command

/// The top two bits of a step in the pin stream; the rest is its argument.
namespace step {
constexpr std::uint8_t in = 0x00;
constexpr std::uint8_t end = 0x20;
constexpr std::uint8_t direction = 0x40;
constexpr std::uint8_t out = 0x80;
constexpr std::uint8_t wait = 0xC0;
constexpr std::uint8_t argument = 0x3F;
}  // namespace step

constexpr std::uint16_t spi_clock = 0x08;
constexpr std::uint16_t mosi = 0x20;
constexpr std::uint16_t miso = 0x80;
constexpr std::uint8_t version_request = 0x5F;
constexpr std::size_t most_unread = 4;
/// 1.5 MHz.
constexpr Duration spi_half_period = 333ns;
constexpr Duration step_time = 750ns;

/// The steps of a pin stream, up to its end mark.
ByteView steps_of(ByteView packet) {
    return {packet.begin() + 1, std::find(packet.begin() + 1, packet.end(), step::end)};
}

bool has_reply(ByteView packet) {
    return packet[0] == command::read_pins || (packet[0] == command::spi_stream && packet.size() > 1) ||
           (packet[0] == command::pin_stream && std::ranges::count(steps_of(packet), step::in) > 0);
}

class Ch341 final : public Engine {
public:
    Ch341(Jig& jig, std::size_t stale_replies)
        : jig_(jig), replies_(stale_replies, {.bytes = Bytes(31, 0xA5)}) {}

    [[nodiscard]] std::unique_ptr<Engine> clone() const override { return std::make_unique<Ch341>(*this); }

    [[nodiscard]] Duration room_at(ByteView packet) const override {
        return replies_.size() >= most_unread && has_reply(packet) ? never : std::max(jig_.now(), drained_);
    }

    void accept(ByteView packet, Duration at) override {
        jig_.idle_until(at);
        Bytes reply = execute(packet);
        if (!reply.empty()) {
            replies_.push_back({std::move(reply), jig_.now()});
        }
    }

    [[nodiscard]] Duration reply_at() const override {
        return replies_.empty() ? never : replies_.front().ready;
    }

    [[nodiscard]] Bytes take_reply(Duration at) override {
        if (replies_.size() >= most_unread) {
            drained_ = at;
        }
        Bytes bytes = std::move(replies_.front().bytes);
        replies_.pop_front();
        return bytes;
    }

    int control(const Control& control, Duration /*at*/) override {
        if (control.request != version_request || control.data.size() < 2) {
            return LIBUSB_ERROR_PIPE;
        }
        control.data[0] = 0x30;
        control.data[1] = 0x00;
        return 2;
    }

    [[nodiscard]] std::size_t unread_replies() const override { return replies_.size(); }

    [[nodiscard]] bool is_poll(ByteView transfer) const override {
        const auto is_in = [](std::uint8_t code) { return code == step::in; };
        return transfer.size() <= facts_of(bench::Model::ch341a).packet_size &&
               (transfer[0] == command::read_pins ||
                (transfer[0] == command::pin_stream && std::ranges::all_of(steps_of(transfer), is_in)));
    }

    [[nodiscard]] std::string blockage() const override {
        return "the CH341A hangs: a packet was sent with four replies unread";
    }

private:
    struct Reply {
        Bytes bytes;
        Duration ready{};
    };

    Bytes execute(ByteView packet) {
        switch (packet[0]) {
        case command::spi_stream:
            return exchange(packet.subspan(1));
        case command::pin_stream:
            return run_steps(steps_of(packet));
        case command::read_pins:
            return {low_byte(jig_.sample(0xFF)), 0xEF, 0x00, 0x00, 0x00, 0x00};
        case command::set_pins:
            if (packet.size() >= 7) {
                jig_.drive({.levels = packet[5], .outputs = low_byte(packet[6] & step::argument)});
                jig_.spend(step_time);
            }
            return {};
        case command::set_up:
            return {};
        default:
            jig_.violation(fmt::format("the CH341A has no command {:02X}", packet[0]));
            return {};
        }
    }

    /// Nothing says that MOSI stays released during a stream, so here it does not.
    Bytes exchange(ByteView data) {
        const bench::PinState latched = jig_.pins();
        const auto set = [&](unsigned levels) {
            jig_.drive({.levels = low_byte((latched.levels & ~unsigned{spi_clock | mosi}) | levels),
                        .outputs = low_byte(latched.outputs | mosi)});
        };
        Bytes reply;
        for (const std::uint8_t byte : data) {
            unsigned in = 0;
            for (unsigned bit = 1; bit <= 0x80; bit <<= 1U) {
                const unsigned level = (byte & bit) != 0 ? mosi : 0U;
                set(level);
                jig_.spend(spi_half_period);
                set(level | spi_clock);
                in |= jig_.sample(miso) != 0 ? bit : 0U;
                jig_.spend(spi_half_period);
                set(level);
            }
            reply.push_back(low_byte(in));
        }
        jig_.drive(latched);
        // The next packet cannot take effect on the very edge that ended this one.
        jig_.spend(step_time);
        return reply;
    }

    Bytes run_steps(ByteView steps) {
        Bytes reply;
        reply.reserve(steps.size());
        for (const std::uint8_t code : steps) {
            const std::uint8_t argument = code & step::argument;
            const std::uint8_t kind = code ^ argument;
            if (code == step::in) {
                reply.push_back(low_byte(jig_.sample(0xFF)));
            } else if (kind == step::direction) {
                jig_.drive({.levels = jig_.pins().levels, .outputs = argument});
            } else if (kind == step::out) {
                jig_.drive({.levels = argument, .outputs = jig_.pins().outputs});
            } else if (kind != step::wait) {
                jig_.violation(fmt::format("the CH341A's pin stream has no step {:02X}", code));
            }
            jig_.spend(kind == step::wait ? Duration(argument * 1us) : step_time);
        }
        return reply;
    }

    Jig& jig_;
    std::deque<Reply> replies_;
    /// When the host last made room among the replies.
    Duration drained_{};
};

}  // namespace

std::unique_ptr<Engine> make_ch341(Jig& jig, std::size_t stale_replies) {
    return std::make_unique<Ch341>(jig, stale_replies);
}

}  // namespace epd::standin
