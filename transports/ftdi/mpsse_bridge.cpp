#include "transports/ftdi/mpsse_bridge.hpp"

#include <algorithm>
#include <utility>

#include "transports/ftdi/mpsse.hpp"
#include "transports/ftdi/mpsse_stream.hpp"
#include "transports/ftdi/supply_pins.hpp"
#include "transports/usb/errors.hpp"

namespace epd::ftdi {
namespace {

constexpr int resume_attempts = 3;
/// FTDI's sample always waits this long for the engine. Here only a part that needs it pays for it.
constexpr std::chrono::milliseconds slow_start{50};

}  // namespace

MpsseBridge::MpsseBridge(Channel channel, const usb::Part& part, const Fixture& fixture,
                         usb::PinMask supplies)
    : channel_(std::move(channel)),
      encoder_(part, fixture.pin_hold),
      part_(part),
      named_pins_(fixture.pins),
      supplies_(supplies) {}

template <typename Done>
bool MpsseBridge::receive(Bytes& replies, std::size_t expected, const Done& done) {
    // An idle chip keeps sending empty packets, so libusb's timeout never ends this wait. Only a read that
    // began after the deadline does, or a stalled host would blame the adapter.
    const SteadyClock clock;
    const Duration deadline = clock.now() + timeout_;
    for (bool late = false; !done();) {
        if (late) {
            return false;
        }
        late = clock.now() > deadline;
        channel_.read(replies, expected > replies.size() ? expected - replies.size() : 1, timeout_);
    }
    return true;
}

Bytes MpsseBridge::flush() {
    const Batch batch = encoder_.take();
    timeout_ = usb::patience + 2 * batch.run_time;
    Bytes replies;
    for (ByteView rest = batch.opcodes; !rest.empty();) {
        const Burst burst = next_burst(rest, part_.reply_fifo_size);
        Bytes opcodes = to_bytes(rest.first(burst.size));
        rest = rest.subspan(burst.size);
        if (burst.reply_size != 0) {
            opcodes.push_back(mpsse::send_now);
        }
        transmit(opcodes);

        const std::size_t expected = replies.size() + burst.reply_size;
        if (!receive(replies, expected, [&] { return replies.size() >= expected; })) {
            throw usb::transfer_failed(channel_.description(), LIBUSB_ERROR_TIMEOUT);
        }
        if (replies.size() > expected) {
            throw usb::out_of_step(channel_.description());
        }
    }
    return replies;
}

void MpsseBridge::synchronise() {
    if (std::exchange(is_opening_, false)) {
        start_engine();
    } else if (!resume_engine()) {
        restart_engine();
    }
    encoder_.restart(pins_);
}

std::optional<std::vector<std::string>> MpsseBridge::check_supply_pins() {
    return supply_pin_warnings(named_pins_, part_, channel_.index(),
                               [&](int word) { return channel_.read_eeprom(word); });
}

void MpsseBridge::transmit(ByteView opcodes) {
    const auto [sent, status] = channel_.write(opcodes, timeout_);
    if (status == LIBUSB_SUCCESS) {
        pins_ = pins_after(pins_, opcodes);
        return;
    }
    if (!only_single_bytes(opcodes)) {
        const auto stop =
            status == LIBUSB_ERROR_TIMEOUT ? safe_stop(opcodes, sent, pins_, supplies_) : std::nullopt;
        known_ = stop.has_value();
        if (stop) {
            rest_of_opcode_ = to_bytes(opcodes.subspan(sent, *stop - sent));
            pins_ = pins_after(pins_, opcodes.first(*stop));
        }
    }
    throw usb::transfer_failed(channel_.description(), status);
}

/// Whatever comes before the answer is stale, and is dropped with it.
bool MpsseBridge::echoes() {
    const Echo fresh = echo(echo_count_++);
    transmit(fresh.request);
    Bytes replies;
    return receive(replies, fresh.answer.size(), [&] {
        return replies.size() >= fresh.answer.size() &&
               std::ranges::equal(ByteView(replies).last(fresh.answer.size()), fresh.answer);
    });
}

bool MpsseBridge::resume_engine() {
    if (known_ && !rest_of_opcode_.empty()) {
        known_ = channel_.write(std::exchange(rest_of_opcode_, {}), timeout_).status == LIBUSB_SUCCESS;
    }
    for (int attempt = 0; known_ && attempt < resume_attempts; ++attempt) {
        try {
            return echoes();
        } catch (const Error&) {
            // A failed transfer says nothing about the engine, unlike silence.
            continue;
        }
    }
    return false;
}

void MpsseBridge::restart_engine() {
    known_ = false;
    rest_of_opcode_.clear();
    pins_ = {};
    timeout_ = usb::patience;
    channel_.restart_engine();
    if (!echoes()) {
        channel_.restart_engine();
        SteadyClock().sleep(slow_start);
        if (!echoes()) {
            throw usb::transfer_failed(channel_.description(), LIBUSB_ERROR_TIMEOUT);
        }
    }
    known_ = true;
}

void MpsseBridge::start_engine() {
    try {
        restart_engine();
    } catch (const Error& error) {
        if (error.cause() != Cause::adapter_link) {
            throw;
        }
        if (!channel_.reset_device()) {
            throw Error(
                error.outcome(), error.named_cause(),
                std::string(error.what()) + ", and it was not reset because its other channel is in use",
                "stop whatever uses that channel and try again, or plug the adapter in again");
        }
        restart_engine();
    }
}

}  // namespace epd::ftdi
