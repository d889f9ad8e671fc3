#include "tests/usb/standin/channel.hpp"

#include <algorithm>
#include <utility>

namespace epd::standin {
namespace {

/// How long a transfer that was made to hang does so if it has no timeout of its own.
constexpr Duration longest_hang = 5s;

Duration process_time() {
    return std::chrono::steady_clock::now().time_since_epoch();
}

}  // namespace

Channel::Channel(const ModelFacts& model, int index, const bench::Site& site, bench::Time time, Logbook& log,
                 Escalate escalate)
    : model_(model),
      has_engine_(index < model.engines),
      site_(site),
      time_(time),
      log_(log),
      escalate_(std::move(escalate)),
      now_(process_time()),
      latency_(time == bench::Time::real ? 0ns : model.latency()),
      jig_(model, site, log, now_),
      schedule_(site.injections),
      person_(site.person, jig_.seat(), log.capture().order) {
    make_engine(static_cast<std::size_t>(log.capture().unread_replies));
}

void Channel::make_engine(std::size_t stale_replies) {
    engine_ = model_.is_ftdi() ? make_ftdi(model_, has_engine_, jig_, stale_replies, site_.empty_reads)
                               : make_ch341(jig_, stale_replies);
}

void Channel::start_afresh(const char* event) {
    read_clock();
    jig_.idle_until(now_);
    log_.event(jig_.now(), event);
    person_.on_event(event, jig_.now());
    jig_.drive(power_on_pins(model_));
    make_engine(0);
    out_halted_ = in_halted_ = gone_ = false;
    observe();
}

void Channel::reset() {
    ++resets_;
    start_afresh("USB reset");
}

void Channel::plug_in() {
    start_afresh("USB plugged");
}

void Channel::read_clock() {
    // Under the modelled clock each thread has its own time, and the module's must never go back.
    const Duration process = process_time();
    lead_ = std::max(lead_, now_ - process);
    now_ = process + lead_;
}

void Channel::begin_transfer() {
    advance();
    if (gone_) {
        return;
    }
    // Read before the jig's clock catches up: the supply was switched at some time since the last transfer,
    // and the host is given the benefit of the doubt.
    jig_.set_external_vpp(site_.vpp_from_file && bench::says_on(log_.files().vpp));
    observe();
    jig_.idle_until(now_);
    person_.act(jig_.now());
    inject(schedule_.on_transfer());
    observe();
}

void Channel::submit(Request& request) {
    begin_transfer();
    bench::Counters& counters = log_.capture().counters;
    ++(request.in ? counters.bulk_in : counters.bulk_out);
    if (gone_) {
        request.status = LIBUSB_TRANSFER_NO_DEVICE;
        return;
    }
    if (!request.in && !request.buffer.empty() && engine_->is_poll(request.buffer)) {
        ++counters.polls;
    }
    spoil(request);
    const Duration timeout = request.hangs_after && request.timeout == 0ns ? longest_hang : request.timeout;
    request.starts = now_ + latency_;
    request.deadline = timeout == 0ns ? never : request.starts + timeout;
    (request.in ? ins_ : outs_).push_back(&request);
    advance();
}

void Channel::cancel(Request& request) {
    advance();
    if (!request.status) {
        end(request, LIBUSB_TRANSFER_CANCELLED);
    }
}

Channel::Answer Channel::control(const Control& control, Duration timeout) {
    begin_transfer();
    ++log_.capture().counters.control;
    if (gone_) {
        return {LIBUSB_ERROR_NO_DEVICE};
    }
    if (take_armed(bench::Fault::timeout)) {
        return {LIBUSB_ERROR_TIMEOUT, timeout == 0ns ? longest_hang : timeout};
    }
    Request noise;
    const int result = add_noise(noise) && !noise.delivers ? 0 : engine_->control(control, now_ + latency_);
    observe();
    const int error = noise.failure == LIBUSB_TRANSFER_STALL ? LIBUSB_ERROR_PIPE : LIBUSB_ERROR_IO;
    return {noise.failure ? error : result, 2 * latency_};
}

ByteView Channel::next_packet(const Request& request) const {
    const std::size_t left = request.hangs_after.value_or(request.buffer.size()) - request.moved;
    return request.buffer.subspan(request.moved, std::min(left, model_.packet_size));
}

/// When the first transfer of `queue` can move a packet.
Duration Channel::due(const std::deque<Request*>& queue) const {
    if (queue.empty() || queue.front()->hangs_after == queue.front()->moved) {
        return never;
    }
    const Request& request = *queue.front();
    if ((request.in ? in_halted_ : out_halted_) || (request.failure && !request.delivers)) {
        return std::max(request.starts, request.in ? in_free_ : out_free_);
    }
    if (request.in) {
        return std::max({request.starts, in_free_, engine_->reply_at()});
    }
    return std::max(
        {request.starts, out_free_, request.buffer.empty() ? 0ns : engine_->room_at(next_packet(request))});
}

Duration Channel::advance() {
    read_clock();
    if (!gone_) {
        engine_->resume(now_);
    }
    while (!gone_) {
        const auto next_of = [&](const std::deque<Request*>& queue) {
            return queue.empty() ? never : std::min(due(queue), queue.front()->deadline);
        };
        const std::deque<Request*>& queue = next_of(outs_) <= next_of(ins_) ? outs_ : ins_;
        const Duration at = next_of(queue);
        if (at > now_) {
            return at == never ? never : at - now_;
        }
        Request& request = *queue.front();
        (request.in ? in_free_ : out_free_) = at;
        if (at == due(queue)) {
            move_packet(request, at);
        } else {
            if (!request.in && !request.hangs_after && due(queue) == never) {
                log_.violation(engine_->blockage());
            }
            end(request, LIBUSB_TRANSFER_TIMED_OUT);
        }
        observe();
    }
    return never;
}

void Channel::move_packet(Request& request, Duration at) {
    bool& halted = request.in ? in_halted_ : out_halted_;
    const auto finish_as = [&](libusb_transfer_status status) {
        halted = status == LIBUSB_TRANSFER_STALL;
        end(request, status);
    };
    if (halted || (request.failure && !request.delivers)) {
        finish_as(halted ? LIBUSB_TRANSFER_STALL : *request.failure);
        return;
    }
    bench::Counters& counters = log_.capture().counters;
    std::size_t size = 0;
    if (request.in) {
        Bytes packet = engine_->take_reply(at);
        size = packet.size();
        if (request.spoiled_byte) {
            jig_.flip_sampled(packet.at(*request.spoiled_byte % size));
        }
        if (size > request.buffer.size() - request.moved) {
            log_.violation("an IN transfer was too small for the packet that came");
            end(request, LIBUSB_TRANSFER_OVERFLOW);
            return;
        }
        std::ranges::copy(packet, request.buffer.subspan(request.moved).begin());
    } else if (!request.buffer.empty()) {
        if (request.moved == 0) {
            aim_flips(request.buffer);
        }
        size = next_packet(request).size();
        if (resets_ >= site_.deaf_until_reset) {
            engine_->accept(next_packet(request), at);
        }
    }
    request.moved += size;
    (request.in ? counters.bytes_in : counters.bytes_out) += static_cast<std::int64_t>(size);
    if (request.moved == request.buffer.size() || (request.in && size < model_.packet_size)) {
        request.moved -= request.failure ? size : 0;
        finish_as(request.failure.value_or(LIBUSB_TRANSFER_COMPLETED));
    }
}

void Channel::end(Request& request, libusb_transfer_status status) {
    request.status = status;
    std::deque<Request*>& queue = request.in ? ins_ : outs_;
    queue.erase(std::ranges::find(queue, &request));
}

void Channel::observe() {
    if (time_ == bench::Time::real && jig_.now() > now_) {
        lead_ += jig_.now() - now_;
        now_ = jig_.now();
    }
    bench::Capture& capture = log_.capture();
    capture.counters.elapsed += now_ - std::exchange(counted_until_, now_);
    capture.unread_replies = gone_ ? 0 : static_cast<std::int64_t>(engine_->unread_replies());
    for (const std::string& event : jig_.seat().report(jig_.now())) {
        person_.on_event(event, jig_.now());
        inject(schedule_.on_event(event));
    }
}

void Channel::unplug() {
    if (std::exchange(gone_, true)) {
        return;
    }
    jig_.idle_until(now_);
    jig_.drive({.uart = model_.is_ftdi()});
    jig_.seat().report(jig_.now());
    // The next process finds it plugged in again.
    log_.capture().pins = power_on_pins(model_);
    log_.capture().unread_replies = 0;
    while (!outs_.empty() || !ins_.empty()) {
        end(*(outs_.empty() ? ins_ : outs_).front(), LIBUSB_TRANSFER_NO_DEVICE);
    }
}

void Channel::finish() {
    gone_ = true;
    jig_.set_external_vpp(site_.vpp_from_file && bench::says_on(log_.files().vpp));
    jig_.seat().settle(jig_.now());
}

}  // namespace epd::standin
