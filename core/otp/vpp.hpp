#pragma once

#include "core/sequences/link.hpp"

namespace epd {

/// A socket's programming voltage, however the fixture supplies it.
class VppSupply {
public:
    VppSupply(Link& link, const Socket& socket) : link_(link), socket_(socket) {}

    /// Both return once the voltage has settled.
    void switch_on();
    void switch_off();

    /// True from the first attempt to switch on until switching off has succeeded.
    [[nodiscard]] bool may_be_on() const { return may_be_on_; }

    /// Holds VPP on for a scope.
    class Guard {
    public:
        explicit Guard(VppSupply& supply);
        Guard(const Guard&) = delete;
        Guard& operator=(const Guard&) = delete;
        /// If switching off fails here, `may_be_on` stays true for the owner to act on.
        ~Guard() { release(); }

    private:
        void release() noexcept;

        VppSupply& supply_;
    };

private:
    void set(bool on);
    void send(const std::vector<Instruction>& instructions);

    Link& link_;
    const Socket& socket_;
    bool may_be_on_ = false;
};

}  // namespace epd
