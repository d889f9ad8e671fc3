#pragma once

#include <deque>
#include <functional>
#include <optional>

#include <libusb.h>

#include "tests/usb/standin/engine.hpp"
#include "tests/usb/standin/script.hpp"

namespace epd::standin {

/// A bulk transfer on its way.
struct Request {
    bool in = false;
    std::span<std::uint8_t> buffer;
    /// 0 for none.
    Duration timeout{};

    std::size_t moved = 0;
    /// Set when it is over.
    std::optional<libusb_transfer_status> status;

    Duration starts{};
    Duration deadline{};
    /// Set by an injection: it moves this many bytes and then hangs.
    std::optional<std::size_t> hangs_after;
    /// Set by an injection: this byte of the reply, counted round and round, has a wrong bit.
    std::optional<std::size_t> spoiled_byte;
    /// Set by an injection: how it ends, and whether it moves its data first.
    std::optional<libusb_transfer_status> failure;
    bool delivers = false;
};

/// One interface of a device: moves transfers to and from its engine at their modelled times.
/// Its device's lock guards it.
class Channel {
public:
    /// What an injection does beyond one channel.
    using Escalate = std::function<void(bench::Fault)>;

    Channel(const ModelFacts& model, int index, const bench::Site& site, bench::Time time, Logbook& log,
            Escalate escalate);

    /// `request` must stay where it is until it has a status.
    void submit(Request& request);
    void cancel(Request& request);
    /// Does what is due, and returns how long until more is.
    Duration advance();

    struct Answer {
        int result = 0;
        Duration takes{};
    };
    [[nodiscard]] Answer control(const Control& control, Duration timeout);

    void clear_halt(bool in) { (in ? in_halted_ : out_halted_) = false; }
    /// A USB reset of its device.
    void reset();
    void unplug();
    void plug_in();
    /// The process is ending. The module finishes what it has begun, and nothing more may be asked.
    void finish();

private:
    void make_engine(std::size_t stale_replies);
    void start_afresh(const char* event);
    void read_clock();
    void begin_transfer();
    [[nodiscard]] ByteView next_packet(const Request& request) const;
    [[nodiscard]] Duration due(const std::deque<Request*>& queue) const;
    void move_packet(Request& request, Duration at);
    void end(Request& request, libusb_transfer_status status);
    void observe();

    void inject(const std::vector<bench::Injection>& injections);
    /// The seed, if `fault` is waiting for a transfer to happen to. It then waits no more.
    [[nodiscard]] std::optional<std::size_t> take_armed(bench::Fault fault);
    void spoil(Request& request);
    [[nodiscard]] bool add_noise(Request& request);
    [[nodiscard]] Jig::Traffic traffic_of(ByteView transfer);
    void aim_flips(ByteView transfer);

    const ModelFacts& model_;
    bool has_engine_;
    const bench::Site& site_;
    bench::Time time_;
    Logbook& log_;
    Escalate escalate_;
    /// The module's clock, and how far it is ahead of the process's.
    Duration now_;
    Duration lead_{};
    Duration counted_until_ = now_;
    Duration latency_;
    Jig jig_;
    std::unique_ptr<Engine> engine_;
    Schedule schedule_;
    Person person_;
    std::vector<bench::Injection> armed_;
    std::deque<Request*> outs_;
    std::deque<Request*> ins_;
    /// When each endpoint last moved a packet or ended a transfer.
    Duration out_free_{};
    Duration in_free_{};
    bool out_halted_ = false;
    bool in_halted_ = false;
    int resets_ = 0;
    bool gone_ = false;
};

}  // namespace epd::standin
