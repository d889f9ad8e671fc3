#pragma once

#include "core/sequences/link.hpp"

namespace epd {

/// Whether the supply stays as it is when the adapter is lost or opened.
[[nodiscard]] inline bool is_bench_supply(VppMode mode) {
    return mode == VppMode::command || mode == VppMode::manual;
}

/// Thrown when a supply could not be switched off. It is a state of the socket as well as an error, so
/// whoever catches it keeps it apart from other errors.
class VppLeftOn : public Error {
public:
    /// `failure` is that of switching off.
    explicit VppLeftOn(const Error& failure, Cause cause = Cause::vpp_left_on);
};

/// `error` with its outcome and cause, saying first what `left_on` says, if it does not yet.
[[nodiscard]] Error with_vpp_left_on(const Error& error, const Error& left_on);

/// A socket's programming voltage, however the fixture supplies it.
class VppSupply {
public:
    VppSupply(Link& link, const Socket& socket) : link_(link), socket_(socket) {}

    /// Both return once the voltage has settled.
    void switch_on();
    void switch_off();

    /// The last try at switching off, if it may be on. Throws VppLeftOn if it still may be.
    void make_safe();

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
    /// For a supply that is not on the adapter's pin.
    void set_source(bool on);
    void set_pin_and_settle(bool on);
    void note_off();
    void send(const std::vector<Instruction>& instructions);

    Link& link_;
    const Socket& socket_;
    bool may_be_on_ = false;
};

}  // namespace epd
