// One channel of an FTDI part: its FIFOs, its packets and its vendor requests.

#include <algorithm>

#include <libusb.h>

#include "tests/usb/standin/mpsse.hpp"
#include "tests/usb/standin/mpsse_opcodes.hpp"

namespace epd::standin {
namespace {

namespace request {
constexpr std::uint8_t reset = 0x00;
constexpr std::uint8_t modem_control = 0x01;
constexpr std::uint8_t flow_control = 0x02;
constexpr std::uint8_t baud_rate = 0x03;
constexpr std::uint8_t line_format = 0x04;
constexpr std::uint8_t modem_status = 0x05;
constexpr std::uint8_t event_character = 0x06;
constexpr std::uint8_t error_character = 0x07;
constexpr std::uint8_t set_latency = 0x09;
constexpr std::uint8_t get_latency = 0x0A;
constexpr std::uint8_t bit_mode = 0x0B;
constexpr std::uint8_t read_pins = 0x0C;
}  // namespace request

constexpr std::uint16_t flush_out_only = 1;
constexpr std::uint16_t flush_in_only = 2;
constexpr unsigned mode_reset = 0;
constexpr unsigned mode_mpsse = 2;
constexpr std::array<std::uint8_t, 2> status_bytes{0x32, 0x60};

int answer(const Control& control, ByteView bytes) {
    const std::size_t length = std::min(bytes.size(), control.data.size());
    std::copy_n(bytes.begin(), length, control.data.begin());
    return static_cast<int>(length);
}

class Ftdi final : public Engine {
public:
    Ftdi(const ModelFacts& model, bool has_mpsse, Jig& jig, std::size_t stale_replies, int empty_reads)
        : model_(model),
          has_mpsse_(has_mpsse),
          jig_(jig),
          empty_reads_(empty_reads),
          last_packet_(jig.now()) {
        if (!jig.pins().uart) {
            mpsse_.emplace(model, jig);
        }
        replies_.bytes.resize(stale_replies, {.byte = 0xA5});
    }

    [[nodiscard]] std::unique_ptr<Engine> clone() const override { return std::make_unique<Ftdi>(*this); }

    [[nodiscard]] Duration room_at(ByteView packet) const override {
        const std::size_t needed = input_.size() + packet.size();
        return needed > model_.out_fifo ? never : freed_[(consumed_ + needed - 1) % freed_.size()];
    }

    void accept(ByteView packet, Duration at) override {
        if (!mpsse_) {
            jig_.violation("bytes were written outside MPSSE, and left through the SCK pin as serial data");
            return;
        }
        input_.insert(input_.end(), packet.begin(), packet.end());
        run(at);
    }

    [[nodiscard]] Duration reply_at() const override {
        Duration at = last_packet_ + latency_;
        if (!replies_.flushes.empty()) {
            at = std::min(at, replies_.flushes.front());
        }
        return replies_.bytes.size() >= payload() ? std::min(at, replies_.bytes[payload() - 1].ready) : at;
    }

    [[nodiscard]] Bytes take_reply(Duration at) override {
        Bytes packet = to_bytes(status_bytes);
        last_packet_ = at;
        if (!replies_.bytes.empty() && empty_reads_sent_++ < empty_reads_) {
            return packet;
        }
        const bool was_full = replies_.bytes.size() >= model_.in_fifo;
        for (; packet.size() < model_.packet_size && is_ready(at); replies_.bytes.pop_front()) {
            packet.push_back(replies_.bytes.front().byte);
        }
        if (packet.size() < model_.packet_size) {
            std::erase_if(replies_.flushes, [&](Duration flush) { return flush <= at; });
            empty_reads_sent_ = 0;
        }
        if (was_full) {
            run(at);
        }
        return packet;
    }

    void resume(Duration at) override {
        if (mpsse_ && mpsse_->waits_for_pin()) {
            run(at);
        }
    }

    int control(const Control& control, Duration at) override {
        jig_.idle_until(at);
        switch (control.request) {
        case request::reset:
            flush(control.value);
            return 0;
        case request::bit_mode:
            set_mode(control.value >> 8U);
            return 0;
        case request::set_latency:
            latency_ = std::chrono::milliseconds(std::max(control.value & 0xFF, 1));
            return 0;
        case request::get_latency:
            return answer(control, std::array{low_byte(latency_ / 1ms)});
        case request::read_pins:
            return answer(control, std::array{low_byte(jig_.sample(0xFF))});
        case request::modem_status:
            return answer(control, status_bytes);
        case request::modem_control:
        case request::flow_control:
        case request::baud_rate:
        case request::line_format:
        case request::event_character:
        case request::error_character:
            return 0;
        default:
            return LIBUSB_ERROR_PIPE;
        }
    }

    [[nodiscard]] std::size_t unread_replies() const override { return replies_.bytes.size(); }

    [[nodiscard]] bool is_poll(ByteView transfer) const override {
        return mpsse_ && mpsse_->between_commands() && std::ranges::all_of(transfer, [](std::uint8_t code) {
                   return code == opcode::read_low || code == opcode::read_high ||
                          code == opcode::send_immediate;
               });
    }

    [[nodiscard]] std::string blockage() const override {
        return mpsse_->waits_for_pin() ? "deadlock: a write timed out while the engine waited for GPIOL1"
                                       : "deadlock: a write timed out because unread replies filled the FIFO";
    }

private:
    [[nodiscard]] std::size_t payload() const { return model_.packet_size - status_bytes.size(); }

    [[nodiscard]] bool is_ready(Duration at) const {
        return !replies_.bytes.empty() && replies_.bytes.front().ready <= at;
    }

    void run(Duration from) {
        jig_.idle_until(from);
        for (; mpsse_ && mpsse_->work(replies_) && !input_.empty(); input_.pop_front()) {
            freed_[consumed_++ % freed_.size()] = jig_.now();
            mpsse_->feed(input_.front(), replies_);
        }
    }

    /// A command that is half received stays so: only leaving MPSSE forgets it.
    void flush(std::uint16_t which) {
        if (which != flush_in_only) {
            input_.clear();
        }
        if (which != flush_out_only) {
            replies_ = {};
        }
        run(jig_.now());
    }

    void set_mode(unsigned mode) {
        if (mode == mode_mpsse && has_mpsse_) {
            if (!mpsse_) {
                jig_.drive({});
                mpsse_.emplace(model_, jig_);
            }
            return;
        }
        if (mode != mode_reset) {
            jig_.violation("a bit mode was asked for that this channel lacks, or that cannot drive a module");
        }
        mpsse_.reset();
        input_.clear();
        jig_.drive(power_on_pins(model_));
    }

    const ModelFacts& model_;
    bool has_mpsse_;
    Jig& jig_;
    int empty_reads_;
    int empty_reads_sent_ = 0;
    Duration last_packet_;
    Duration latency_ = 16ms;
    std::optional<Mpsse> mpsse_;
    std::deque<std::uint8_t> input_;
    /// When each place in the host-to-chip FIFO last became free.
    std::vector<Duration> freed_ = std::vector<Duration>(model_.out_fifo);
    std::size_t consumed_ = 0;
    Mpsse::Replies replies_;
};

}  // namespace

std::unique_ptr<Engine> make_ftdi(const ModelFacts& model, bool has_mpsse, Jig& jig,
                                  std::size_t stale_replies, int empty_reads) {
    return std::make_unique<Ftdi>(model, has_mpsse, jig, stale_replies, empty_reads);
}

}  // namespace epd::standin
