// The part of Channel that carries out injections.

#include <algorithm>

#include "tests/usb/standin/channel.hpp"

namespace epd::standin {

using bench::Fault;

void Channel::inject(const std::vector<bench::Injection>& injections) {
    for (const bench::Injection& injection : injections) {
        log_.event(jig_.now(), "INJECT " + to_string(injection.fault));
        switch (injection.fault) {
        case Fault::timeout:
        case Fault::short_write:
        case Fault::io_error:
        case Fault::pipe_error:
        case Fault::overflow:
        case Fault::flip_to_module:
        case Fault::flip_to_host:
        case Fault::flip_in_reply:
        case Fault::flip_busy:
            armed_.push_back(injection);
            break;
        case Fault::power_loss:
            jig_.seat().interrupt_power(jig_.now());
            break;
        case Fault::pull_module:
            jig_.seat().remove(jig_.now());
            break;
        default:
            escalate_(injection.fault);
        }
    }
}

std::optional<std::size_t> Channel::take_armed(Fault fault) {
    const auto found = std::ranges::find(armed_, fault, &bench::Injection::fault);
    if (found == armed_.end()) {
        return std::nullopt;
    }
    const std::uint32_t seed = found->seed;
    armed_.erase(found);
    return seed;
}

bool Channel::add_noise(Request& request) {
    for (const auto& [fault, status] : {std::pair{Fault::io_error, LIBUSB_TRANSFER_ERROR},
                                        {Fault::pipe_error, LIBUSB_TRANSFER_STALL},
                                        {Fault::overflow, LIBUSB_TRANSFER_OVERFLOW}}) {
        if (const auto seed = request.in || fault != Fault::overflow ? take_armed(fault) : std::nullopt) {
            request.failure = status;
            request.delivers = *seed % 2 == 1;
            return true;
        }
    }
    return false;
}

void Channel::spoil(Request& request) {
    if (add_noise(request)) {
        return;
    }
    if (take_armed(Fault::timeout)) {
        request.hangs_after = 0;
    } else if (request.in) {
        request.spoiled_byte = model_.is_ftdi() ? std::nullopt : take_armed(Fault::flip_in_reply);
    } else if (!request.buffer.empty()) {
        if (const auto seed = take_armed(Fault::short_write)) {
            // An MPSSE command can straddle packets, so a cut can fall anywhere in one. A CH341A's cannot.
            const std::size_t grain = model_.is_ftdi() ? 1 : model_.packet_size;
            request.hangs_after = *seed % request.buffer.size() / grain * grain;
        }
    }
}

/// Only running a transfer shows how many bits it has.
Jig::Traffic Channel::traffic_of(ByteView transfer) {
    return jig_.rehearse([&] {
        const std::unique_ptr<Engine> engine = engine_->clone();
        while (!transfer.empty()) {
            const ByteView packet = transfer.first(std::min(transfer.size(), model_.packet_size));
            transfer = transfer.subspan(packet.size());
            if (engine->room_at(packet) != never) {
                engine->accept(packet, jig_.now());
            }
            while (engine->unread_replies() > 0) {
                static_cast<void>(engine->take_reply(jig_.now()));
            }
        }
    });
}

void Channel::aim_flips(ByteView transfer) {
    if (armed_.empty()) {
        return;
    }
    const Jig::Traffic traffic = traffic_of(transfer);
    if (const auto seed = traffic.to_module > 0 ? take_armed(Fault::flip_to_module) : std::nullopt) {
        jig_.flip_to_module(static_cast<std::int64_t>(*seed) % traffic.to_module);
    }
    if (const auto seed = traffic.to_host > 0 ? take_armed(Fault::flip_to_host) : std::nullopt) {
        jig_.flip_to_host(static_cast<std::int64_t>(*seed) % traffic.to_host);
    }
    if (const auto seed = traffic.busy > 0 ? take_armed(Fault::flip_busy) : std::nullopt) {
        jig_.flip_busy(static_cast<std::int64_t>(*seed) % traffic.busy);
    }
}

}  // namespace epd::standin
