#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "core/chips/chip.hpp"
#include "core/sequences/later.hpp"

namespace epd {

class Link;

/// How closely to look at a chip.
enum class Depth {
    /// The size of its RAM, which shares a round trip with whatever else is asked.
    ram,
    /// Also its LUT, and all else that tells the profile's chip from another. A mismatch names the one found.
    whole,
    /// Which chips it could be, whatever the profile's is. Silence is a no-response Error.
    any_chip,
};

struct Identity {
    /// How the chip differs from the profile's; empty if it was not seen to.
    std::string mismatch;
    /// What it could be, the likeliest first. Only Depth::any_chip and a mismatch at Depth::whole look for
    /// them.
    std::vector<const Chip*> candidates;
    /// What the probes left open, as a warning; usually empty.
    std::string doubt;
    /// False where another chip would have given the same answers.
    bool checked = true;
};

/// All that has been found out about the chip in the socket: which one it is, and how it answers where the
/// datasheets leave that open. Each thing is looked for once. Whatever talks to the chip follows a reset, and
/// overwrites parts of the RAM and the LUT.
class ChipState {
public:
    explicit ChipState(Link& link) : link_(link) {}

    /// For when the operator has had time to change the module.
    void forget() { known_ = {}; }

    /// Writes to the RAM and reads it back, as far as the fixture allows. This comes before any other read. A
    /// chip that takes other addresses than the profile's is refused, since it would look like bad wires.
    [[nodiscard]] Pending<void> ask_link_proof();

    /// Noise is a station Error, and never a mismatch.
    [[nodiscard]] Pending<Identity> identify(Depth depth);
    /// What Depth::whole has found, once it has run.
    [[nodiscard]] const std::optional<Identity>& identity() const { return known_.identity; }

    /// For when the RAM does not work as the profile's should: the refusal, if that is because the chip has
    /// another size.
    [[nodiscard]] std::optional<Error> refusal_for_size();
    /// `error`, unless it blames the wires or the OTP for what is only another chip.
    [[nodiscard]] Error explain(const Error& error);

    /// What 0x33 shows: the bytes of a LUT, of a whole set, or none.
    [[nodiscard]] std::size_t lut_shown();
    /// Whether 0x33 has been seen to answer.
    [[nodiscard]] bool shows_lut() const { return known_.lut_shown > 0U; }

    /// Whether 0x31 puts the waveform OTP into readable RAM; nothing until that has been tried.
    [[nodiscard]] std::optional<bool> dumps() const { return known_.dumps; }
    void note_dumps(bool arrived) { known_.dumps = arrived; }

    /// Whether the chip is known to leave its address counter where it is on a read.
    [[nodiscard]] bool reads_stay() const { return known_.reads_stay; }
    void note_reads_stay() { known_.reads_stay = true; }

private:
    struct Known {
        bool link_proven = false;
        bool reads_stay = false;
        std::optional<Identity> identity;
        std::optional<std::size_t> lut_shown;
        std::optional<bool> dumps;
    };

    [[nodiscard]] Pending<Identity> compare_ram();
    [[nodiscard]] Identity compare_whole();
    [[nodiscard]] Identity search();

    Link& link_;
    Known known_;
};

/// The refusal of a chip that is not the profile's. `can_force` is for where the work could go on regardless.
[[nodiscard]] Error wrong_chip(const Link& link, const std::string& mismatch, bool can_force = false);

}  // namespace epd
