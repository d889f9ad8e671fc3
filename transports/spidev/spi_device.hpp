#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "core/base/bytes.hpp"
#include "core/base/quantities.hpp"
#include "core/profile/fixture.hpp"
#include "core/system/descriptor.hpp"

namespace epd::spidev {

/// What the kernel's chip select does at the end of a call.
enum class Then { deselect, stay_selected };

/// One /dev/spidevB.C, in mode 0 with 8-bit words. A call may be of any length.
class SpiDevice {
public:
    /// Changes nothing yet, since another process may be using it.
    explicit SpiDevice(std::string path);
    SpiDevice(const SpiDevice&) = delete;
    SpiDevice& operator=(const SpiDevice&) = delete;
    ~SpiDevice() = default;

    void configure(SpiReads reads, Hertz fastest);
    /// Undoes `configure`. The mode would outlast the process, and 3-wire mode fails most other programs.
    void restore() noexcept;

    void send(ByteView bytes, Hertz clock, Then then);
    [[nodiscard]] Bytes receive(std::size_t count, Hertz clock);
    [[nodiscard]] Bytes exchange(ByteView bytes, Hertz clock);

    /// Takes the chip select low with no clock, if the controller can.
    void hold_select() noexcept;
    /// Ends a hold, or a frame that a failure cut short.
    void release_select();

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] bool three_wire() const { return three_wire_; }

private:
    void transfer(const std::uint8_t* out, std::uint8_t* in, std::size_t count, Hertz clock, Then then);
    void control(unsigned long request, void* argument) const;

    std::string path_;
    Descriptor file_;
    std::size_t longest_message_;
    std::uint8_t mode_found_ = 0;
    bool three_wire_ = false;
    bool may_be_selected_ = false;
};

}  // namespace epd::spidev
