#include <bit>
#include <cerrno>
#include <fstream>
#include <string_view>

#include "core/base/bytes.hpp"
#include "tests/spidev/drivers.hpp"

namespace epd::board {
namespace {

constexpr std::size_t dma_alignment = 128;
constexpr std::uint32_t core_hz = 250'000'000;

std::uint8_t* buffer_at(std::uint64_t address) {
    return std::bit_cast<std::uint8_t*>(static_cast<std::uintptr_t>(address));
}

/// The core's clock is divided by an even number.
Duration period_of(std::uint32_t ceiling_hz) {
    const std::uint32_t divisor = ((core_hz - 1) / ceiling_hz + 2) / 2 * 2;
    return divisor * Duration(std::nano::den / core_hz);
}

Call call_of(std::span<const spi_ioc_transfer> transfers) {
    Call call;
    for (const spi_ioc_transfer& transfer : transfers) {
        call.digest = call.digest * 31 + transfer.len;
        if (transfer.tx_buf != 0) {
            call.digest += std::hash<std::string_view>{}(
                {reinterpret_cast<char*>(buffer_at(transfer.tx_buf)), transfer.len});
            call.bits_out += std::int64_t{8} * transfer.len;
        }
        call.bits_in += transfer.rx_buf != 0 ? std::int64_t{8} * transfer.len : 0;
    }
    return call;
}

/// Counts bits down to the one that an injection spoils.
class Flip {
public:
    Flip(Board& board, bench::Fault fault, std::int64_t bits) : board_(board) {
        if (const auto seed = bits > 0 ? board.take_armed(fault) : std::nullopt) {
            left_ = *seed % bits;
        }
    }

    bool pass(bool bit) {
        if (left_-- != 0) {
            return bit;
        }
        board_.header.seat().report(board_.header.now());
        board_.note_flip();
        return !bit;
    }

private:
    Board& board_;
    std::int64_t left_ = -1;
};

}  // namespace

SpiDriver::SpiDriver(Board& board) : board_(board) {
    std::ifstream(board.log.files().folder / "mode") >> mode_;
}

int SpiDriver::ioctl(unsigned long request, void* argument) {
    auto* const byte = static_cast<std::uint8_t*>(argument);
    auto* const word = static_cast<std::uint32_t*>(argument);
    switch (request) {
    case SPI_IOC_RD_MODE:
        *byte = low_byte(mode_);
        return 0;
    case SPI_IOC_RD_MODE32:
        *word = mode_;
        return 0;
    case SPI_IOC_WR_MODE:
        return set_mode(*byte);
    case SPI_IOC_WR_MODE32:
        return set_mode(*word);
    case SPI_IOC_RD_BITS_PER_WORD:
        *byte = 8;
        return 0;
    case SPI_IOC_WR_BITS_PER_WORD:
        return *byte == 0 || *byte == 8 ? set_mode(mode_) : -EINVAL;
    case SPI_IOC_RD_MAX_SPEED_HZ:
        *word = speed_hz_;
        return 0;
    case SPI_IOC_WR_MAX_SPEED_HZ:
        if (*word == 0) {
            return -EINVAL;
        }
        speed_hz_ = *word;
        return set_mode(mode_);
    default:
        if (_IOC_TYPE(request) != SPI_IOC_MAGIC || _IOC_NR(request) != 0 || _IOC_DIR(request) != _IOC_WRITE) {
            return -ENOTTY;
        }
        if (_IOC_SIZE(request) % sizeof(spi_ioc_transfer) != 0) {
            return -EINVAL;
        }
        return message(
            {static_cast<const spi_ioc_transfer*>(argument), _IOC_SIZE(request) / sizeof(spi_ioc_transfer)});
    }
}

/// Any change of settings also deselects the chip.
int SpiDriver::set_mode(std::uint32_t mode) {
    const auto known = static_cast<std::uint32_t>(SPI_MODE_3 | (board_.spec.has_three_wire ? SPI_3WIRE : 0));
    if ((mode & ~known) != 0) {
        return -EINVAL;
    }
    if (mode != mode_) {
        std::ofstream(board_.log.files().folder / "mode") << mode;
    }
    mode_ = mode;
    board_.catch_up();
    board_.header.idle_until(board_.header.now() + std::chrono::microseconds(1));
    board_.header.select(false);
    board_.end();
    return 0;
}

int SpiDriver::check(std::span<const spi_ioc_transfer> transfers) const {
    std::size_t out = 0;
    std::size_t in = 0;
    for (const spi_ioc_transfer& transfer : transfers) {
        const std::size_t room = (transfer.len + dma_alignment - 1) / dma_alignment * dma_alignment;
        out += transfer.tx_buf != 0 ? room : 0;
        in += transfer.rx_buf != 0 ? room : 0;
        if (std::max(out, in) > board_.spec.bufsiz) {
            return -EMSGSIZE;
        }
        if ((transfer.bits_per_word != 0 && transfer.bits_per_word != 8) ||
            ((mode_ & SPI_3WIRE) != 0 && transfer.tx_buf != 0 && transfer.rx_buf != 0)) {
            return -EINVAL;
        }
    }
    return 0;
}

int SpiDriver::message(std::span<const spi_ioc_transfer> transfers) {
    if (const int refusal = check(transfers); refusal != 0 || transfers.empty()) {
        return refusal;
    }
    if ((mode_ & SPI_MODE_3) != 0) {
        board_.log.violation("a message was sent in another mode than 0");
    }
    const Call call = call_of(transfers);
    const int failure = board_.begin(call);
    const int result = failure != 0 ? -failure : run(transfers, call);
    board_.header.idle_until(board_.header.now() + std::chrono::microseconds(1));
    if (result < 0 || transfers.back().cs_change == 0) {
        board_.header.select(false);
    }
    board_.end();
    return result;
}

int SpiDriver::run(std::span<const spi_ioc_transfer> transfers, const Call& call) {
    Header& header = board_.header;
    Flip to_module(board_, bench::Fault::flip_to_module, call.bits_out);
    Flip to_host(board_, bench::Fault::flip_to_host, call.bits_in);
    const auto cut = board_.take_armed(bench::Fault::short_write);
    const std::int64_t bytes = std::max<std::int64_t>(std::max(call.bits_out, call.bits_in) / 8, 1);
    const std::int64_t last = cut && *cut != whole_call ? *cut % bytes : -1;
    int moved = 0;
    for (const spi_ioc_transfer& transfer : transfers) {
        header.select(true);
        header.idle_until(header.now() + std::chrono::microseconds(1));
        const Duration period = period_of(transfer.speed_hz != 0 ? transfer.speed_hz : speed_hz_);
        const std::uint8_t* const out = buffer_at(transfer.tx_buf);
        std::uint8_t* const in = buffer_at(transfer.rx_buf);
        const bool turned = in != nullptr && (mode_ & SPI_3WIRE) != 0;
        for (std::uint32_t index = 0; index < transfer.len; ++index, ++moved) {
            if (moved == last) {
                return -ETIMEDOUT;
            }
            unsigned reply = 0;
            for (unsigned mask = 0x80; mask != 0; mask >>= 1U) {
                const bool bit = out != nullptr && to_module.pass((out[index] & mask) != 0);
                const bool sampled = header.clock_bit(turned ? std::nullopt : std::optional{bit}, period);
                reply |= in != nullptr && to_host.pass(sampled) ? mask : 0;
            }
            if (in != nullptr) {
                in[index] = low_byte(reply);
            }
            // The BCM2835 rests for a clock after each byte.
            header.idle_until(header.now() + period);
        }
        header.idle_until(header.now() + std::chrono::microseconds(transfer.delay_usecs));
        if (transfer.cs_change != 0 && &transfer != &transfers.back()) {
            header.select(false);
            header.idle_until(header.now() + std::chrono::microseconds(10));
        }
    }
    return cut ? -ETIMEDOUT : moved;
}

}  // namespace epd::board
