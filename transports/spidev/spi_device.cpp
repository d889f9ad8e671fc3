#include "transports/spidev/spi_device.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "transports/spidev/errors.hpp"

namespace epd::spidev {
namespace {

/// The kernel rounds a transfer up to its DMA alignment, at most 128 bytes on ARM, before it compares with
/// bufsiz.
std::size_t find_longest_message() {
    constexpr std::size_t alignment = 128;
    std::size_t bufsiz = 4096;
    const Descriptor file("/sys/module/spidev/parameters/bufsiz", O_RDONLY);
    std::array<char, 24> text{};
    if (file.is_open() && ::read(file.get(), text.data(), text.size()) > 0) {
        std::from_chars(text.begin(), text.end(), bufsiz);
    }
    return bufsiz < alignment ? std::max<std::size_t>(bufsiz, 1) : bufsiz / alignment * alignment;
}

Descriptor open_spi(const std::string& path) {
    Descriptor file(path, O_RDWR);
    const int number = errno;
    if (file.is_open()) {
        return file;
    }
    if (number == ENOENT || number == ENXIO || number == ENODEV) {
        throw Error(Outcome::station_error, Cause::adapter_missing,
                    fmt::format("there is no SPI device {}", path),
                    "enable SPI: on a Raspberry Pi, run 'sudo raspi-config nonint do_spi 0', or put "
                    "dtparam=spi=on in /boot/firmware/config.txt and reboot");
    }
    throw cannot_open(path, "spi", number);
}

/// A message of one transfer. On the last transfer of a message, cs_change means that the chip stays
/// selected.
bool send_message(const Descriptor& file, spi_ioc_transfer transfer, Then then) {
    transfer.bits_per_word = 8;
    transfer.cs_change = then == Then::stay_selected ? 1 : 0;
    return ::ioctl(file.get(), SPI_IOC_MESSAGE(1), &transfer) >= 0;
}

}  // namespace

SpiDevice::SpiDevice(std::string path)
    : path_(std::move(path)), file_(open_spi(path_)), longest_message_(find_longest_message()) {
    if (::ioctl(file_.get(), SPI_IOC_RD_MODE, &mode_found_) < 0) {
        throw errno == ENOTTY ? Error(Outcome::station_error, Cause::adapter_missing,
                                      fmt::format("{} is not an SPI device", path_),
                                      "name one such as /dev/spidev0.0 as device under [spidev]")
                              : call_failed(path_, errno);
    }
}

void SpiDevice::control(unsigned long request, void* argument) const {
    if (::ioctl(file_.get(), request, argument) < 0) {
        throw call_failed(path_, errno);
    }
}

void SpiDevice::configure(SpiReads reads, Hertz fastest) {
    std::uint8_t mode = SPI_3WIRE;
    if (reads != SpiReads::miso) {
        if (::ioctl(file_.get(), SPI_IOC_WR_MODE, &mode) == 0) {
            control(SPI_IOC_RD_MODE, &mode);
            three_wire_ = (mode & SPI_3WIRE) != 0;
        } else if (errno != EINVAL) {
            throw call_failed(path_, errno);
        }
    }
    if (!three_wire_) {
        if (reads == SpiReads::three_wire) {
            throw unsupported(
                fmt::format("the controller of {} has no 3-wire mode", path_),
                "join MISO to SDA, put 330 ohm between MOSI and SDA, and remove read from [spidev]");
        }
        mode = SPI_MODE_0;
        control(SPI_IOC_WR_MODE, &mode);
    }
    std::uint8_t bits = 8;
    control(SPI_IOC_WR_BITS_PER_WORD, &bits);
    control(SPI_IOC_WR_MAX_SPEED_HZ, &fastest.value);
}

void SpiDevice::restore() noexcept {
    if (may_be_selected_) {
        static_cast<void>(send_message(file_, {}, Then::deselect));
    }
    // If it was found in 3-wire mode, that is most likely what a killed run left.
    auto mode = static_cast<std::uint8_t>(mode_found_ & ~SPI_3WIRE);
    ::ioctl(file_.get(), SPI_IOC_WR_MODE, &mode);
}

void SpiDevice::send(ByteView bytes, Hertz clock, Then then) {
    transfer(bytes.data(), nullptr, bytes.size(), clock, then);
}

Bytes SpiDevice::receive(std::size_t count, Hertz clock) {
    Bytes reply(count);
    transfer(nullptr, reply.data(), count, clock, Then::deselect);
    return reply;
}

Bytes SpiDevice::exchange(ByteView bytes, Hertz clock) {
    Bytes reply(bytes.size());
    transfer(bytes.data(), reply.data(), bytes.size(), clock, Then::deselect);
    return reply;
}

void SpiDevice::transfer(const std::uint8_t* out, std::uint8_t* in, std::size_t count, Hertz clock,
                         Then then) {
    may_be_selected_ = true;
    for (std::size_t done = 0; done < count;) {
        const std::size_t size = std::min(count - done, longest_message_);
        spi_ioc_transfer part{};
        part.tx_buf = out == nullptr ? 0 : reinterpret_cast<std::uintptr_t>(out + done);
        part.rx_buf = in == nullptr ? 0 : reinterpret_cast<std::uintptr_t>(in + done);
        part.len = static_cast<std::uint32_t>(size);
        part.speed_hz = clock.value;
        if (send_message(file_, part, done + size < count ? Then::stay_selected : then)) {
            done += size;
        } else if (errno != EMSGSIZE) {
            throw call_failed(path_, errno);
        } else if (size > 1) {
            // It was refused before any pin moved. Without /sys, this is how a small bufsiz shows.
            longest_message_ = size / 2;
        } else {
            throw Error(Outcome::station_error, Cause::adapter_link,
                        "spidev's bufsiz is too small for any transfer",
                        "set spidev.bufsiz=4096 on the kernel's command line, and reboot");
        }
    }
    may_be_selected_ = then == Then::stay_selected;
}

void SpiDevice::hold_select() noexcept {
    may_be_selected_ = true;
    static_cast<void>(send_message(file_, {}, Then::stay_selected));
}

void SpiDevice::release_select() {
    // A controller that refuses an empty message has not held the select either.
    if (may_be_selected_ && !send_message(file_, {}, Then::deselect) && errno != EINVAL) {
        throw call_failed(path_, errno);
    }
    may_be_selected_ = false;
}

}  // namespace epd::spidev
