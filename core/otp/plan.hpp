#pragma once

#include <optional>
#include <string_view>
#include <utility>

#include "core/otp/compare.hpp"
#include "core/otp/history.hpp"
#include "core/otp/read.hpp"

// Planning: pure functions from what the OTP holds and what is wanted to what must be burned. A conflict is a
// refused Error. Blank cells are taken to read 0 and burn to 1, and a field that holds something else is a
// conflict even where the wanted bits are a superset: that is usually a finished unit.

namespace epd {

/// Leave to send one burn command. Only planning makes one.
class Burn {
public:
    [[nodiscard]] Field field() const { return field_; }
    [[nodiscard]] const Bytes& before() const { return before_; }
    [[nodiscard]] const Bytes& wanted() const { return wanted_; }
    [[nodiscard]] bool sets_bits() const { return before_ != wanted_; }

private:
    friend struct Planner;
    Burn(Field field, Bytes before, Bytes wanted)
        : field_(field), before_(std::move(before)), wanted_(std::move(wanted)) {}

    Field field_;
    Bytes before_;
    Bytes wanted_;
};

enum class Slot { standard, spare };

/// "default" or "spare".
[[nodiscard]] std::string_view to_string(Slot slot);
[[nodiscard]] Slot vcom_slot(const Chip& chip, const Registers& registers);

/// The burn of 0x37 that a printed table begins with. It marks the selected slot of `field` as used, which on
/// most chips sets no bit.
[[nodiscard]] Burn plan_selection(const Chip& chip, const Registers& registers, Field field);

/// That burn alone, for a slot whose data was burned while its mark was not. `history` is of the options.
[[nodiscard]] std::optional<Burn> plan_missing_mark(const Chip& chip, const Registers& registers, Field field,
                                                    const History& history);

struct WaveformPlan {
    Slot slot = Slot::standard;
    /// Changes to the spare bank, which is read and planned again after that.
    std::optional<Burn> select;
    /// With neither, the OTP already holds the image.
    std::optional<Burn> data;
};

/// `may_use_spare` lets a used default slot be given up; a blank one is always used first. An OTP that cannot
/// be read is taken to be blank.
[[nodiscard]] WaveformPlan plan_waveform(const Chip& chip, const Registers& registers,
                                         const Comparison& present, ByteView image, bool may_use_spare,
                                         const History& history);

struct VcomGoal {
    VcomLimits limits;
    /// Nothing to sense it.
    std::optional<std::uint8_t> code;
    bool may_use_spare = false;
};

struct VcomPlan {
    /// False if the stored value stands.
    bool burns = false;
    Slot slot = Slot::standard;
    /// The datasheet's step 5, which sets no bit for the default slot of most chips.
    std::optional<Burn> select;
    /// Nothing to sense it.
    std::optional<std::uint8_t> code;
};

[[nodiscard]] VcomPlan plan_vcom(const Chip& chip, const Registers& registers, const VcomGoal& goal,
                                 const History& history);

/// The second half of `plan`, once its slot is selected and the code is known. Nothing if it is there
/// already.
[[nodiscard]] std::optional<Burn> plan_vcom_code(const VcomPlan& plan, std::uint8_t present,
                                                 std::uint8_t code);

/// The parts of 0x37 and 0x38 to set. The others keep what they hold.
struct OptionsGoal {
    std::optional<Bytes> user_id;
    std::optional<Bytes> version;
    /// Bit n puts set n in display mode 2.
    std::optional<std::uint64_t> mode_2_sets;
    /// Bits of OptionsLayout::ping_pong.
    std::uint8_t ping_pong = 0;
    /// Those two are burned with the job's waveform, which adds whatever bits are missing.
    bool modes_go_with_waveform = false;
};

/// These two give nothing if the OTP holds it already.
[[nodiscard]] std::optional<Burn> plan_options(const Chip& chip, const Registers& registers,
                                               const OptionsGoal& goal, const History& history);
[[nodiscard]] std::optional<Burn> plan_init_code(ByteView present, ByteView wanted, const History& history);

/// The display-mode and ping-pong bits that a waveform needs and that are still blank. Nothing if there are
/// none. A set of `in_use` that is marked for mode 2 and should not be is a conflict, as is such a ping-pong.
[[nodiscard]] std::optional<Burn> plan_modes(const Chip& chip, const Registers& registers,
                                             const DisplayModes& wanted, SetBits in_use);

/// For a link that cannot read, on the operator's word that `slot` is blank.
struct BlindPlan {
    Slot slot;
    Burn select;
    Burn data;
};

/// `wanted` is empty for a VCOM that will be sensed.
[[nodiscard]] BlindPlan plan_blind(const Chip& chip, Field field, Slot slot, ByteView wanted);
[[nodiscard]] Burn plan_blind_options(ByteView wanted);

}  // namespace epd
