// libusb's functions that move data. As in libusb, a blocking bulk transfer is an asynchronous one waited
// for.

#include <algorithm>
#include <cstdlib>
#include <thread>
#include <utility>

#include "tests/usb/standin/api.hpp"

using namespace epd;
using namespace epd::standin;

namespace {

/// Another thread may submit or cancel something meanwhile, so no sleep is longer than this.
constexpr Duration longest_sleep = 2ms;
constexpr std::uint8_t read_eeprom = 0x90;
constexpr std::uint8_t erase_eeprom = 0x92;
constexpr timeval default_wait{.tv_sec = 60};

std::optional<int> interface_of(const ModelFacts& model, unsigned char endpoint) {
    for (int interface = 0; interface < model.interfaces; ++interface) {
        if (endpoint == model.in_endpoint(interface) || endpoint == model.out_endpoint(interface)) {
            return interface;
        }
    }
    return std::nullopt;
}

/// Moves the transfers that are over to `landed`, and returns how long until anything else happens.
Duration collect(libusb_context& context, std::list<Flight>& landed) {
    const std::lock_guard lock(context.mutex);
    Duration wait = longest_sleep;
    for (auto next = context.flights.begin(); next != context.flights.end();) {
        Device* const device = next->device;
        const int interface = next->interface;
        const auto device_lock = device->lock();
        wait = std::min(wait, device->channel(interface).advance());
        while (next != context.flights.end() && next->device == device && next->interface == interface) {
            if (const auto flight = next++; flight->request.status) {
                landed.splice(landed.end(), context.flights, flight);
            }
        }
    }
    return wait;
}

void call_back(const Flight& flight) {
    libusb_transfer* const transfer = flight.transfer;
    const bool frees = (transfer->flags & LIBUSB_TRANSFER_FREE_TRANSFER) != 0;
    transfer->status = *flight.request.status;
    transfer->actual_length = static_cast<int>(flight.request.moved);
    if (transfer->callback != nullptr) {
        transfer->callback(transfer);
    }
    if (frees) {
        libusb_free_transfer(transfer);
    }
}

int error_of(libusb_transfer_status status) {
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

int standard_request(const Device& device, const Control& control) {
    Bytes answer;
    if (control.request == LIBUSB_REQUEST_GET_DESCRIPTOR && control.value >> 8U == LIBUSB_DT_STRING) {
        answer = device.descriptors().string_descriptor(low_byte(control.value));
    } else if (control.request == LIBUSB_REQUEST_GET_CONFIGURATION) {
        answer.push_back(1);
    }
    const std::size_t length = std::min(answer.size(), control.data.size());
    std::copy_n(answer.begin(), length, control.data.begin());
    return answer.empty() ? LIBUSB_ERROR_PIPE : static_cast<int>(length);
}

int eeprom_request(Device& device, const Control& control, std::size_t address) {
    if (control.request != read_eeprom || control.data.size() != 2) {
        device.violation(0, "the EEPROM was asked for something else than to read a word");
        return LIBUSB_ERROR_PIPE;
    }
    const std::vector<std::uint16_t>& words = device.spec().eeprom;
    const unsigned word = address < words.size() ? words[address] : 0xFFFF;
    control.data[0] = low_byte(word);
    control.data[1] = low_byte(word >> 8U);
    return 2;
}

}  // namespace

void epd::standin::abandon_transfers(libusb_device_handle& handle) {
    libusb_context& context = *handle.parent->context;
    const std::lock_guard lock(context.mutex);
    const auto device_lock = handle.device.lock();
    context.flights.remove_if([&](Flight& flight) {
        if (flight.transfer->dev_handle != &handle) {
            return false;
        }
        handle.device.violation(flight.interface, "the device was closed with a transfer in flight");
        handle.device.channel(flight.interface).cancel(flight.request);
        return true;
    });
}

libusb_transfer* libusb_alloc_transfer(int iso_packets) {
    const std::size_t extra = static_cast<std::size_t>(iso_packets) * sizeof(libusb_iso_packet_descriptor);
    return static_cast<libusb_transfer*>(std::calloc(1, sizeof(libusb_transfer) + extra));
}

void libusb_free_transfer(libusb_transfer* transfer) {
    if (transfer != nullptr && (transfer->flags & LIBUSB_TRANSFER_FREE_BUFFER) != 0) {
        std::free(transfer->buffer);
    }
    std::free(transfer);
}

int libusb_submit_transfer(libusb_transfer* transfer) {
    libusb_device_handle& handle = *transfer->dev_handle;
    Device& device = handle.device;
    libusb_context& context = *handle.parent->context;
    const std::optional<int> interface = interface_of(device.model(), transfer->endpoint);
    if (transfer->type != LIBUSB_TRANSFER_TYPE_BULK || !interface) {
        return interface ? LIBUSB_ERROR_NOT_SUPPORTED : LIBUSB_ERROR_NOT_FOUND;
    }
    const std::lock_guard lock(context.mutex);
    const auto device_lock = device.lock();
    if (!handle.is_alive()) {
        return LIBUSB_ERROR_NO_DEVICE;
    }
    if (std::ranges::count(context.flights, transfer, &Flight::transfer) != 0) {
        return LIBUSB_ERROR_BUSY;
    }
    // Linux claims a free interface for a program that forgot to.
    if (device.kernel_driver(*interface) || device.claim(*interface, &handle) != LIBUSB_SUCCESS) {
        return LIBUSB_ERROR_IO;
    }
    context.flights.push_back({transfer,
                               &device,
                               *interface,
                               {.in = (transfer->endpoint & LIBUSB_ENDPOINT_IN) != 0,
                                .buffer = {transfer->buffer, static_cast<std::size_t>(transfer->length)},
                                .timeout = std::chrono::milliseconds(transfer->timeout)}});
    device.channel(*interface).submit(context.flights.back().request);
    return LIBUSB_SUCCESS;
}

int libusb_cancel_transfer(libusb_transfer* transfer) {
    if (transfer->dev_handle == nullptr) {
        return LIBUSB_ERROR_NOT_FOUND;
    }
    libusb_context& context = *transfer->dev_handle->parent->context;
    const std::lock_guard lock(context.mutex);
    const auto flight = std::ranges::find(context.flights, transfer, &Flight::transfer);
    if (flight == context.flights.end()) {
        return LIBUSB_ERROR_NOT_FOUND;
    }
    const auto device_lock = flight->device->lock();
    const bool was_over = flight->request.status.has_value();
    flight->device->channel(flight->interface).cancel(flight->request);
    return was_over ? LIBUSB_ERROR_NOT_FOUND : LIBUSB_SUCCESS;
}

int libusb_handle_events_timeout_completed(libusb_context* ctx, timeval* tv, int* completed) {
    if (take_interruption()) {
        return LIBUSB_ERROR_INTERRUPTED;
    }
    Duration left = std::chrono::seconds(tv->tv_sec) + std::chrono::microseconds(tv->tv_usec);
    while (completed == nullptr || *completed == 0) {
        std::list<Flight> landed;
        const Duration wait = std::min(left, collect(context_or_default(ctx), landed));
        std::ranges::for_each(landed, call_back);
        if (!landed.empty() || left <= 0ns) {
            break;
        }
        std::this_thread::sleep_for(wait);
        left -= wait;
    }
    return LIBUSB_SUCCESS;
}

int libusb_handle_events_timeout(libusb_context* ctx, timeval* tv) {
    return libusb_handle_events_timeout_completed(ctx, tv, nullptr);
}

int libusb_handle_events_completed(libusb_context* ctx, int* completed) {
    timeval wait = default_wait;
    return libusb_handle_events_timeout_completed(ctx, &wait, completed);
}

int libusb_handle_events(libusb_context* ctx) {
    return libusb_handle_events_completed(ctx, nullptr);
}

int libusb_bulk_transfer(libusb_device_handle* dev_handle, unsigned char endpoint, unsigned char* data,
                         int length, int* actual_length, unsigned int timeout) {
    const std::unique_ptr<libusb_transfer, decltype(&libusb_free_transfer)> transfer(libusb_alloc_transfer(0),
                                                                                     libusb_free_transfer);
    int completed = 0;
    const auto complete = [](libusb_transfer* done) { *static_cast<int*>(done->user_data) = 1; };
    libusb_fill_bulk_transfer(transfer.get(), dev_handle, endpoint, data, length, complete, &completed,
                              timeout);
    if (const int error = libusb_submit_transfer(transfer.get()); error != LIBUSB_SUCCESS) {
        return error;
    }
    while (completed == 0) {
        libusb_handle_events_completed(dev_handle->parent->context, &completed);
    }
    if (actual_length != nullptr) {
        *actual_length = transfer->actual_length;
    }
    return error_of(transfer->status);
}

int libusb_interrupt_transfer(libusb_device_handle* /*dev_handle*/, unsigned char /*endpoint*/,
                              unsigned char* /*data*/, int /*length*/, int* /*actual_length*/,
                              unsigned int /*timeout*/) {
    return LIBUSB_ERROR_NOT_SUPPORTED;
}

int libusb_control_transfer(libusb_device_handle* dev_handle, std::uint8_t request_type,
                            std::uint8_t bRequest, std::uint16_t wValue, std::uint16_t wIndex,
                            unsigned char* data, std::uint16_t wLength, unsigned int timeout) {
    Device& device = dev_handle->device;
    const Control control{bRequest, wValue, {data, wLength}};
    auto lock = device.lock();
    if (!dev_handle->is_alive()) {
        return LIBUSB_ERROR_NO_DEVICE;
    }
    if ((request_type & LIBUSB_REQUEST_TYPE_VENDOR) == 0) {
        return standard_request(device, control);
    }
    if (device.model().is_ftdi() && bRequest >= read_eeprom && bRequest <= erase_eeprom) {
        return eeprom_request(device, control, wIndex);
    }
    // FTDI's channels count from 1, and 0 also means the first.
    const int interface = device.model().interfaces == 1 ? 0 : std::max(wIndex & 0xFF, 1) - 1;
    if (interface >= device.model().interfaces) {
        return LIBUSB_ERROR_PIPE;
    }
    // A vendor request needs no claim, so on real hardware this one would reach another program's module.
    if (const int error = device.claim(interface, dev_handle); error != LIBUSB_SUCCESS) {
        if (error == LIBUSB_ERROR_BUSY) {
            device.violation(interface,
                             "a vendor request went to a channel that another program has claimed");
        }
        return error;
    }
    const Channel::Answer answer =
        device.channel(interface).control(control, std::chrono::milliseconds(timeout));
    lock.unlock();
    std::this_thread::sleep_for(answer.takes);
    return answer.result;
}
