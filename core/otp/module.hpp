#pragma once

#include "core/otp/vpp.hpp"

namespace epd {

/// The module in a socket, from power-on to power-off: its supplies and its reset.
class Module {
public:
    Module(Link& link, const Socket& socket) : link_(link), vpp_(link, socket) {}

    [[nodiscard]] Link& link() { return link_; }
    [[nodiscard]] VppSupply& vpp() { return vpp_; }

    void power_on();
    /// VPP goes first, or else this throws VppLeftOn. After a failure the chip is also reset, since it may
    /// still be driving the glass.
    void power_off(bool after_failure);
    /// For when raw commands, or a profile's own, have left it running.
    void stop_booster();
    /// For measuring the sleep current.
    void stay_powered() { stay_powered_ = true; }

    /// False while it is in a deep sleep that no wire can end.
    [[nodiscard]] bool can_wake() const { return !stay_powered_ || link_.setup().has_reset(); }
    /// Resets a pixel controller. The first time, also proves the link as far as the fixture allows.
    void wake();
    /// The same, with the verdict on the link left for later.
    [[nodiscard]] Pending<void> begin_waking();
    /// After a refresh, the chip goes into deep sleep before its power goes off, provided that the fixture
    /// can wake it again (SSD1680 rev 0.14, figure 9-1, step 6; derived on the others). Only `wake` may
    /// follow.
    void rest_after_refresh();

private:
    [[nodiscard]] bool can_sleep_at_power_off() const;
    void sleep();

    Link& link_;
    VppSupply vpp_;
    bool stay_powered_ = false;
    bool was_woken_ = false;
    bool owes_sleep_ = false;
};

}  // namespace epd
