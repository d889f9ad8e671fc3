#include "transports/ch341/transfers.hpp"

#include <atomic>
#include <deque>
#include <new>
#include <utility>

#include "transports/ch341/packets.hpp"
#include "transports/usb/bridge.hpp"

namespace epd::ch341 {
namespace {

/// A millisecond's frame brings up to 32 answers, so this many keep the chip from waiting on the host.
constexpr std::size_t queued_reads = 64;

int handle_events(libusb_context* context) {
    timeval wait{.tv_sec = 0, .tv_usec = 100'000};
    const int status = libusb_handle_events_timeout(context, &wait);
    return status == LIBUSB_ERROR_INTERRUPTED ? LIBUSB_SUCCESS : status;
}

/// An asynchronous bulk transfer, submitted at once and cancelled if it is dropped unfinished.
class Transfer {
public:
    Transfer(libusb_context* context, libusb_device_handle* handle, std::uint8_t endpoint, Bytes buffer,
             Duration timeout)
        : context_(context), state_(std::make_unique<State>()) {
        state_->buffer = std::move(buffer);
        state_->transfer.reset(libusb_alloc_transfer(0));
        if (!state_->transfer) {
            throw std::bad_alloc();
        }
        libusb_fill_bulk_transfer(state_->transfer.get(), handle, endpoint, state_->buffer.data(),
                                  static_cast<int>(state_->buffer.size()), on_finish, state_.get(),
                                  usb::timeout_ms(timeout));
        if (const int status = libusb_submit_transfer(state_->transfer.get()); status != LIBUSB_SUCCESS) {
            state_->status = status;
            state_->finished = true;
        }
    }
    Transfer(const Transfer&) = delete;
    Transfer& operator=(const Transfer&) = delete;

    ~Transfer() {
        if (!stop()) {
            // libusb may still write to it, so it can never be freed.
            [[maybe_unused]] const State* abandoned = state_.release();
        }
    }

    [[nodiscard]] bool finished() const { return state_->finished; }
    [[nodiscard]] int status() const { return finished() ? state_->status : LIBUSB_SUCCESS; }
    [[nodiscard]] ByteView transferred() const { return ByteView(state_->buffer).first(state_->size); }

    /// False if libusb does not hand it back.
    bool stop() {
        if (!finished()) {
            libusb_cancel_transfer(state_->transfer.get());
            const SteadyClock clock;
            const Duration deadline = clock.now() + usb::patience;
            do {
                handle_events(context_);
            } while (!finished() && clock.now() < deadline);
        }
        return finished();
    }

private:
    struct State {
        Bytes buffer;
        usb::Owned<libusb_transfer, libusb_free_transfer> transfer;
        int status = LIBUSB_SUCCESS;
        std::size_t size = 0;
        /// Set last, by whichever thread handles the events.
        std::atomic<bool> finished = false;
    };

    static int status_of(libusb_transfer_status status) {
        switch (status) {
        case LIBUSB_TRANSFER_COMPLETED:
            return LIBUSB_SUCCESS;
        case LIBUSB_TRANSFER_TIMED_OUT:
            return LIBUSB_ERROR_TIMEOUT;
        case LIBUSB_TRANSFER_NO_DEVICE:
            return LIBUSB_ERROR_NO_DEVICE;
        case LIBUSB_TRANSFER_STALL:
            return LIBUSB_ERROR_PIPE;
        case LIBUSB_TRANSFER_OVERFLOW:
            return LIBUSB_ERROR_OVERFLOW;
        default:
            return LIBUSB_ERROR_IO;
        }
    }

    static void LIBUSB_CALL on_finish(libusb_transfer* transfer) {
        State& state = *static_cast<State*>(transfer->user_data);
        state.status = status_of(transfer->status);
        state.size = static_cast<std::size_t>(transfer->actual_length);
        state.finished = true;
    }

    libusb_context* context_;
    std::unique_ptr<State> state_;
};

/// The reads that collect the answers to some packets, in order.
class Reads {
public:
    Reads(libusb_context* context, libusb_device_handle* handle, ByteView packets, Duration timeout)
        : context_(context), handle_(handle), timeout_(timeout) {
        for (const ByteView packet : split_packets(packets)) {
            if (const std::size_t size = reply_size(packet); size != 0) {
                due_.push_back(size);
            }
        }
    }

    [[nodiscard]] bool done() const { return due_.empty(); }

    /// Takes the answers that have come and queues more reads. Returns a libusb error code.
    int advance(Bytes& answers) {
        for (; !queued_.empty() && queued_.front().finished(); queued_.pop_front(), due_.pop_front()) {
            const Transfer& read = queued_.front();
            if (read.status() != LIBUSB_SUCCESS) {
                return read.status();
            }
            if (read.transferred().size() != due_.front()) {
                return LIBUSB_ERROR_OVERFLOW;
            }
            append(answers, read.transferred());
        }
        while (queued_.size() < std::min(due_.size(), queued_reads)) {
            if (queued_.emplace_back(context_, handle_, in_endpoint, Bytes(packet_size), timeout_).status() <
                0) {
                return queued_.back().status();
            }
        }
        return LIBUSB_SUCCESS;
    }

private:
    libusb_context* context_;
    libusb_device_handle* handle_;
    Duration timeout_;
    std::deque<std::size_t> due_;
    std::deque<Transfer> queued_;
};

int run(libusb_context* context, const Transfer& write, std::size_t size, Reads& reads, Bytes& answers,
        Duration timeout) {
    const SteadyClock clock;
    const Duration deadline = clock.now() + timeout;
    // Only a wait that began after the deadline counts, or a stalled host would blame the adapter.
    for (bool late = false;;) {
        if (write.status() != LIBUSB_SUCCESS) {
            return write.status();
        }
        if (write.finished() && write.transferred().size() != size) {
            return LIBUSB_ERROR_IO;
        }
        const std::size_t before = answers.size();
        if (const int status = reads.advance(answers); status != LIBUSB_SUCCESS) {
            return status;
        }
        if (write.finished() && reads.done()) {
            return LIBUSB_SUCCESS;
        }
        if (late && answers.size() == before) {
            return LIBUSB_ERROR_TIMEOUT;
        }
        late = clock.now() > deadline;
        if (const int status = handle_events(context); status != LIBUSB_SUCCESS) {
            return status;
        }
    }
}

}  // namespace

Exchanged exchange(libusb_context* context, libusb_device_handle* handle, ByteView packets,
                   Duration timeout) {
    Exchanged result;
    Reads reads(context, handle, packets, timeout);
    result.status = reads.advance(result.answers);
    if (result.status == LIBUSB_SUCCESS) {
        Transfer write(context, handle, out_endpoint, to_bytes(packets), timeout);
        result.status = run(context, write, packets.size(), reads, result.answers, timeout);
        write.stop();
        result.sent = write.transferred().size();
    }
    return result;
}

}  // namespace epd::ch341
