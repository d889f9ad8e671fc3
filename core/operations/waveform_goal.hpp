#pragma once

#include <optional>
#include <set>

#include "core/operations/sensing.hpp"

namespace epd {

/// The VCOM to put into a bank's sets.
struct SetVcomOptions {
    /// Nothing to sense it, with the bank's own set.
    std::optional<Millivolts> volts;
    SenseOptions sense;
};

/// Which image a unit is to hold: the bank as it is, or with a fixed VCOM or the unit's own in its sets.
class WaveformGoal {
public:
    WaveformGoal(const Setup& setup, const Waveform& bank, const std::optional<SetVcomOptions>& vcom);

    /// Whether each unit gets an image of its own.
    [[nodiscard]] bool senses() const { return sensing_ && !fixed_code_; }
    /// The image, unless `senses`; then the bank as given.
    [[nodiscard]] const Bytes& bank() const { return bank_; }
    [[nodiscard]] const DisplayModes& modes() const { return modes_; }
    /// The VCOM of a full refresh at room temperature, in an image of this bank.
    [[nodiscard]] std::uint8_t room_vcom(const Chip& chip, ByteView image) const;
    /// What looks wrong in the image that will be burned.
    [[nodiscard]] std::vector<std::string> warnings(const Chip& chip) const;

    /// For a file that states no modes, on a module that has `marked` already: warns if that takes sets from
    /// the full refresh, and refuses to give the panel's VCOM to such a set.
    void check_marked_sets(Unit& unit, const DisplayModes& marked) const;

    /// The image for a unit whose OTP reads as `reading`: the one that it holds, or that an earlier burn
    /// meant it to. Nothing if its VCOM must be sensed first. A unit that could be either of two, or whose
    /// VCOM is outside the limits, is a refused Error.
    [[nodiscard]] std::optional<Bytes> recall(Unit& unit, const WaveformReading& reading, bool resume) const;
    /// Any image that sensing can give has no bit that this one lacks.
    [[nodiscard]] Bytes widest(const Chip& chip) const;
    /// Senses the unit, unless an earlier step of the job has done just that. Follows a reset.
    [[nodiscard]] Bytes sense(Unit& unit) const;

    /// For a plan that will call `sense`: makes sure that the bank has a set to sense with, and says what
    /// will be done.
    [[nodiscard]] std::string plan_sensing(Unit& unit) const;
    /// Notes the fixed VCOM, or that none is known yet.
    void note_given(Unit& unit) const;

private:
    [[nodiscard]] bool is_within_limits(const Chip& chip, ByteView image) const;
    /// What the ledger's open burns meant a unit that holds `found` to have. `is_whole` says that this is the
    /// bank with some VCOM.
    [[nodiscard]] std::set<Bytes> recorded_images(const Chip& chip, const History& history, ByteView found,
                                                  bool is_whole) const;

    Bytes bank_;
    DisplayModes modes_;
    std::optional<Sensing> sensing_;
    std::optional<std::uint8_t> fixed_code_;
};

}  // namespace epd
