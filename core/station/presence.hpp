#pragma once

#include <optional>
#include <string>

#include "core/sequences/link.hpp"
#include "core/station/unit_run.hpp"

namespace epd {

/// Follows which module is in a socket between units, while the operator changes it.
class SocketWatch {
public:
    enum class Sight {
        unsure,       ///< not yet the same twice in a row, since a contact may bounce
        last_module,  ///< the one that was last worked on
        nothing,      ///< or a module that does not answer
        next_module,  ///< one that came after the last was seen to leave, or that reads differently
    };

    /// The module of `attempt` is now the last one.
    void worked_on(const Attempt& attempt, bool could_burn);
    /// Whichever module is there now must be seen to leave.
    void lose_track() { last_ = Last(); }
    /// Probes the socket once, and leaves it unpowered.
    void look(const SocketContext& place);
    /// For when nobody has been looking.
    void forget_sight() { seen_ = sight_ = Sight::unsure; }

    [[nodiscard]] Sight sight() const { return sight_; }
    /// Whether there is a last module that has not been seen to leave.
    [[nodiscard]] bool may_hold_last() const { return last_.has_value(); }
    [[nodiscard]] bool may_hold(const std::string& label) const { return last_ && last_->label == label; }

private:
    struct Last {
        std::string label;
        std::optional<Registers> registers;
        bool has_waveform = false;
        /// False if it may have gained bits since it was read.
        bool as_read = true;
    };

    [[nodiscard]] Sight probe(const SocketContext& place) const;
    [[nodiscard]] static bool reads_differently(const Last& last, Link& link, const Socket& socket);

    std::optional<Last> last_;
    Sight seen_ = Sight::unsure;
    Sight sight_ = Sight::unsure;
};

}  // namespace epd
