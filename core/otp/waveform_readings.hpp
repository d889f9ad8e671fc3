#pragma once

#include <optional>

#include "core/attempt/finding_recorder.hpp"
#include "core/otp/compare.hpp"
#include "core/otp/read.hpp"

namespace epd {

struct ChipCrc {
    /// Nothing on a chip that gives no CRC of its OTP.
    std::optional<Bytes> value;
    /// It gave 0000, as both a silent chip and the CRC of a blank OTP could.
    bool zero = false;
};

/// Reads the waveform OTP in the best way that the chip allows, which is found by trying, and remembers what
/// it read. Whatever talks to the chip follows a reset, and may use the RAM, the LUT and the VCOM register.
class WaveformReadings {
public:
    WaveformReadings(Link& link, FindingRecorder& recorder) : link_(link), recorder_(recorder) {}

    void forget() { known_ = {}; }

    /// `dump`, `sets` or `none`.
    [[nodiscard]] Method method();
    /// Whether a dump has been seen to work.
    [[nodiscard]] bool dumps() const { return link_.chip_state().dumps() == true; }

    /// Part of a dump, read twice unless it is known. Nothing on a chip that cannot be dumped.
    [[nodiscard]] Pending<std::optional<Bytes>> ask_part(std::size_t offset, std::size_t count,
                                                         bool clock_is_on = false);

    /// One reading, of what checks `image`. Nothing where the method is `none`.
    std::optional<WaveformReading> read(ByteView image, const Registers& registers);
    /// The same, and again to be sure unless the OTP is blank or holds the image. It is remembered.
    std::optional<WaveformReading> examine(ByteView image, const Registers& registers);
    /// What was last remembered, if that serves to check `image`.
    [[nodiscard]] std::optional<WaveformReading> known(ByteView image, const Registers& registers) const;
    /// `holds` is what the OTP is taken to hold, for the record.
    void remember(const WaveformReading& reading, ByteView holds);
    /// For when the OTP may have changed.
    void doubt() { known_.reading.reset(); }

    /// A little of the OTP, which shows whether a stray 0x30 has burned the RAM into it. Where that
    /// is a loaded set, `mode` chooses it.
    [[nodiscard]] Bytes sample(DisplayMode mode = DisplayMode::full);
    /// The same, read twice unless it is known.
    [[nodiscard]] Bytes sure_sample(DisplayMode mode = DisplayMode::full);

    /// Calculated a second time unless it is `expected`, or `once` is set.
    [[nodiscard]] ChipCrc read_crc(const std::optional<Bytes>& expected = std::nullopt, bool once = false);
    /// A burn that was cut short before its ranges loads no set, so only the CRC tells that unit from a blank
    /// one.
    void note_unseen_crc(Bytes crc) { known_.unseen_crc = std::move(crc); }
    /// Empty if none was noted.
    [[nodiscard]] const Bytes& unseen_crc() const { return known_.unseen_crc; }

private:
    struct Known {
        std::optional<WaveformReading> reading;
        Bytes unseen_crc;
    };

    [[nodiscard]] std::optional<Bytes> dump(std::size_t offset, std::size_t count);
    [[nodiscard]] bool could_dump() const;
    void note_dump(bool arrived);

    Link& link_;
    FindingRecorder& recorder_;
    Known known_;
};

}  // namespace epd
