#pragma once

#include <optional>
#include <vector>

#include "core/otp/plan.hpp"
#include "core/otp/unit.hpp"

namespace epd {

/// For people: "the waveform".
[[nodiscard]] std::string_view title_of(Field field);

/// One run of a printed table: its VPP, in the fixture's order, and how far each of its burns has got.
/// VPP goes off when this is destroyed, at the latest.
class BurnSession {
public:
    struct BurnCommand {
        Burn plan;
        /// The burn command may have reached the chip.
        bool sent = false;
    };

    explicit BurnSession(Unit& unit) : unit_(unit) {}

    [[nodiscard]] Link& link() { return unit_.link(); }

    /// Puts a burn into the ledger, which is done while VPP is off. Interruptions wait from here on.
    void intend(const Burn& plan);
    /// Writes a burn's registers and reads them back.
    void stage(const Burn& plan);
    /// Sends an intended burn's command, and waits it out.
    void fire(const Burn& plan);

    /// Where the table has them. In the late order these do nothing, and `fire` has VPP on for itself.
    void vpp_on();
    void vpp_off();

    /// A selection that set no bit needs no verdict, so it need not keep an interruption waiting.
    void close_if_harmless(const Burn& selection);
    /// Switches VPP off after a failure, if that can be done.
    void switch_off_after_failure() { vpp_.reset(); }

    /// Those that are open in the ledger.
    [[nodiscard]] const std::vector<BurnCommand>& commands() const { return commands_; }
    /// Whether the chip was sent more than burn commands under VPP, so that a garbled one could have burned.
    [[nodiscard]] bool exposed() const { return exposed_; }

private:
    [[nodiscard]] bool is_late() const;
    void switch_off();

    Unit& unit_;
    std::vector<BurnCommand> commands_;
    bool exposed_ = false;
    std::optional<Link::Deferral> deferral_;
    std::optional<VppSupply::Guard> vpp_;
};

}  // namespace epd
