#include "tests/usb/standin/descriptors.hpp"

#include <sstream>
#include <stdexcept>

namespace epd::standin {
namespace {

libusb_endpoint_descriptor endpoint(std::uint8_t address, std::uint8_t type, std::size_t packet_size) {
    return {.bLength = LIBUSB_DT_ENDPOINT_SIZE,
            .bDescriptorType = LIBUSB_DT_ENDPOINT,
            .bEndpointAddress = address,
            .bmAttributes = type,
            .wMaxPacketSize = static_cast<std::uint16_t>(packet_size)};
}

/// The numbers of "1-4.2".
Bytes numbers_of(const std::string& port) {
    Bytes numbers;
    std::istringstream stream(port);
    for (unsigned number = 0; stream >> number; stream.ignore()) {
        numbers.push_back(low_byte(number));
    }
    if (numbers.size() < 2) {
        throw std::invalid_argument("\"" + port + "\" is not a port such as 1-4.2");
    }
    return numbers;
}

}  // namespace

Descriptors::Descriptors(const bench::Device& spec, std::size_t index)
    : address(low_byte(index + 2)), ports(numbers_of(spec.port)) {
    bus = ports.front();
    ports.erase(ports.begin());
    const ModelFacts& model = facts_of(spec.model);
    strings_ = {model.is_ftdi() ? "FTDI" : "", model.name, spec.serial};
    const auto index_of = [&](std::uint8_t string) { return low_byte(text(string) ? string : 0); };

    device = {.bLength = LIBUSB_DT_DEVICE_SIZE,
              .bDescriptorType = LIBUSB_DT_DEVICE,
              .bcdUSB = static_cast<std::uint16_t>(model.is_ftdi() ? 0x0200 : 0x0110),
              .bMaxPacketSize0 = low_byte(model.high_speed ? 64 : 8),
              .idVendor = spec.vendor != 0 ? spec.vendor : model.vendor,
              .idProduct = spec.product != 0 ? spec.product : model.product,
              .bcdDevice = model.release,
              .iManufacturer = index_of(1),
              .iProduct = index_of(2),
              .iSerialNumber = index_of(3),
              .bNumConfigurations = 1};
    configuration = {.bLength = LIBUSB_DT_CONFIG_SIZE,
                     .bDescriptorType = LIBUSB_DT_CONFIG,
                     .bNumInterfaces = low_byte(model.interfaces),
                     .bConfigurationValue = 1,
                     .bmAttributes = 0x80,
                     .MaxPower = 50,
                     .interface = interfaces_.data()};
    for (int channel = 0; channel < model.interfaces; ++channel) {
        const auto at = static_cast<std::size_t>(channel);
        endpoints_.at(at) = {
            endpoint(model.in_endpoint(channel), LIBUSB_TRANSFER_TYPE_BULK, model.packet_size),
            endpoint(model.out_endpoint(channel), LIBUSB_TRANSFER_TYPE_BULK, model.packet_size),
            endpoint(0x81, LIBUSB_TRANSFER_TYPE_INTERRUPT, 8)};
        settings_.at(at) = {.bLength = LIBUSB_DT_INTERFACE_SIZE,
                            .bDescriptorType = LIBUSB_DT_INTERFACE,
                            .bInterfaceNumber = low_byte(channel),
                            .bNumEndpoints = low_byte(model.is_ftdi() ? 2 : 3),
                            .bInterfaceClass = LIBUSB_CLASS_VENDOR_SPEC,
                            .endpoint = endpoints_.at(at).data()};
        interfaces_.at(at) = {.altsetting = &settings_.at(at), .num_altsetting = 1};
    }
}

std::optional<std::string> Descriptors::text(std::uint8_t index) const {
    if (index == 0 || index > strings_.size() || strings_.at(index - 1U).empty()) {
        return std::nullopt;
    }
    return strings_.at(index - 1U);
}

Bytes Descriptors::string_descriptor(std::uint8_t index) const {
    if (index == 0) {
        return {4, LIBUSB_DT_STRING, 0x09, 0x04};  // the one language, US English
    }
    const std::optional<std::string> string = text(index);
    if (!string) {
        return {};
    }
    Bytes descriptor{low_byte(2 + 2 * string->size()), LIBUSB_DT_STRING};
    for (const char letter : *string) {
        append(descriptor, std::array<std::uint8_t, 2>{low_byte(letter), 0});
    }
    return descriptor;
}

}  // namespace epd::standin
