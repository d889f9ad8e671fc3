#pragma once

#include <chrono>
#include <functional>
#include <initializer_list>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/interruption.hpp"
#include "core/profile/setup.hpp"
#include "core/sequences/chip_state.hpp"
#include "core/sequences/later.hpp"
#include "core/sequences/operator_console.hpp"

namespace epd {

using namespace std::chrono_literals;

/// A wait for BUSY.
struct Wait {
    /// Completes "BUSY stayed high for 2 s during ...".
    std::string_view activity;
    Duration timeout = 2s;
    /// For the progress bar; zero if not known.
    Duration expected{};
    /// Set where the work takes so long that BUSY cannot be missed, and its absence means that nothing ran.
    bool must_rise = false;
    /// Set where cutting the work short would harm the glass, so that only an insistent interruption does.
    bool finishes = false;
    /// What to do if BUSY outlasts the timeout.
    std::string_view remedy =
        "check that a module is seated and powered; if it goes on, run 'epdflash doctor'";

    /// How long to wait where BUSY is not wired.
    [[nodiscard]] Duration worst() const;
};

/// The step that an Error names when it comes from Link::fire's wait.
inline constexpr std::string_view burn_activity = "the burn";

/// The conversation with one module: commands, delays and BUSY waits. Every wait has a deadline, and is where
/// an interruption takes effect.
class Link {
public:
    Link(Bus& bus, const Setup& setup, OperatorConsole& console, const Interruption& interruption);
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;

    [[nodiscard]] const Setup& setup() const { return setup_; }
    [[nodiscard]] const Chip& chip() const { return setup_.chip(); }
    [[nodiscard]] const Panel& panel() const { return setup_.panel(); }
    [[nodiscard]] Bus& bus() { return bus_; }
    [[nodiscard]] OperatorConsole& console() { return console_; }
    [[nodiscard]] ChipState& chip_state() { return chip_state_; }

    void power_on();
    void power_off();
    /// With no reset wire, 0x12 must do.
    void pulse_reset();
    /// Waits for BUSY after the pulse. If it has stayed low after an earlier one, the module is ready at
    /// once, as the datasheets print it. One look is then enough, provided that the next command is
    /// `confirmed`: sent again unless BUSY answers it.
    void await_reset(bool confirmed);
    /// Counted from when everything before it has reached the pins.
    void pause(Duration duration);

    enum class Supply { vpp, booster };
    /// To be told before a supply goes on, and after it has gone off. A pixel controller's booster is
    /// followed from the commands that are sent.
    void note_supply(Supply supply, bool on);
    [[nodiscard]] bool booster_is_on() const { return booster_; }
    /// Runs `action`, which may block, now or as soon as both supplies are off.
    void when_safe(std::function<void()> action);

    /// Whether 0x1C has left the external sensor pointing at another register than its temperature.
    [[nodiscard]] bool sensor_points_away() const { return sensor_points_away_; }

    /// Every chip of the panel, which is whom commands go to at first. Of both, the first one answers reads.
    [[nodiscard]] Target everyone() const { return panel().chips > 1 ? Target::both : Target::first; }
    [[nodiscard]] std::span<const Target> each_chip() const;
    /// Those of them that answer a read. No datasheet says that the second of a pair on one chip select does.
    [[nodiscard]] std::span<const Target> each_readable_chip() const;
    void address(Target target);
    /// Whether it is a pair whose chips can each be read and burned.
    [[nodiscard]] bool has_two_selects() const;

    /// While one exists, a read is answered by this chip of a pair, and a burn goes to it. Other commands
    /// still go to both: the second chip runs on the first one's clock, and only the first one's BUSY is
    /// wired (SSD1680 rev 0.14, section 6.12). Derived: that the same work takes both the same time.
    class Focus {
    public:
        Focus(Link& link, Target chip) : link_(link), before_(std::exchange(link.focus_, chip)) {}
        Focus(const Focus&) = delete;
        Focus& operator=(const Focus&) = delete;
        ~Focus() { link_.focus_ = before_; }

    private:
        Link& link_;
        Target before_;
    };
    /// `both` where no chip has been chosen, and the first speaks for the module.
    [[nodiscard]] Target focus() const { return focus_; }

    /// Anything but a burn command.
    void send(Op op, ByteView data = {});
    void send(Op op, std::initializer_list<std::uint8_t> data) { send(op, ByteView(data)); }
    [[nodiscard]] Pending<Bytes> ask(Op op, std::size_t count);
    [[nodiscard]] Bytes read(Op op, std::size_t count) { return ask(op, count)(); }
    /// 0x2F, or the status cycle of a parallel bus.
    [[nodiscard]] Pending<Bytes> ask_status();

    /// Waits for BUSY to rise, though for no more than 10 ms, and then to fall. Says whether it rose.
    /// With no BUSY wire it waits for the worst time, and takes it that it did.
    bool await(const Wait& wait);
    /// The wait for anything that may be a refresh. `expected` is zero if its waveform is not known.
    [[nodiscard]] Wait refresh_wait(std::string_view activity, Duration expected = {}) const;
    /// `await` after a command of the user's own, which may start anything.
    void await_any(Op op, std::string_view activity);
    /// Whether BUSY is high, or rises within 10 ms. False with no wire.
    [[nodiscard]] bool busy_rises();
    /// Whether BUSY was ever seen to rise and fall, which shows that it is wired.
    [[nodiscard]] bool busy_has_pulsed() const { return busy_has_pulsed_; }
    /// Whether the module has been seen to obey commands, or there is no BUSY wire to show that it does not.
    [[nodiscard]] bool may_obey() const { return busy_has_pulsed_ || !setup_.has_busy(); }

    /// Sends a burn command to the chip in focus and waits it out. A bus failure does not end the wait while
    /// the adapter still answers, because the burn may be running; it is thrown afterwards.
    void fire(Op burn_command);

    void check_interruption() const;
    [[nodiscard]] const Interruption& interruption() const { return interruption_; }

    /// While one exists, interruptions wait.
    class Deferral {
    public:
        explicit Deferral(Link& link) : link_(link) { ++link_.deferrals_; }
        Deferral(const Deferral&) = delete;
        Deferral& operator=(const Deferral&) = delete;
        ~Deferral() { --link_.deferrals_; }

    private:
        Link& link_;
    };

    /// Polls until `busy` returns false.
    template <typename Busy>
    void wait_while(const Wait& wait, Busy busy) {
        const Duration start = bus_.clock().now();
        for (Duration elapsed{}; busy(); elapsed = bus_.clock().now() - start) {
            idle(wait, elapsed);
        }
    }

private:
    [[nodiscard]] Target chip_in_focus() const { return focus_ == Target::second ? focus_ : Target::first; }
    /// Whether BUSY shows the work of the chip that is addressed.
    [[nodiscard]] bool sees_busy() const;
    [[nodiscard]] Duration time_for_second_burn(Op burn_command) const;
    void select(Target target);
    /// What watching for BUSY to rise has shown. `unsure`: it was low at each look, but they were far apart.
    enum class Rise { seen, none, unsure };
    [[nodiscard]] Rise watch_for_rise();
    /// `rises` watches for BUSY to rise, and is called only where BUSY is wired.
    bool await(const Wait& wait, const std::function<bool()>& rises);
    void follow_booster(Op op, ByteView data);
    void follow_sensor(Op op, ByteView data);
    void idle(const Wait& wait, Duration elapsed);

    Bus& bus_;
    const Setup& setup_;
    OperatorConsole& console_;
    const Interruption& interruption_;
    ChipState chip_state_{*this};
    Target target_ = Target::first;
    Target focus_ = Target::both;
    /// How long each kind of burn last took on the first chip.
    std::map<Op, Duration> burn_times_;
    int deferrals_ = 0;
    bool busy_has_pulsed_ = false;
    bool sensor_points_away_ = false;
    /// Of the module's resets since it was powered.
    Rise after_reset_ = Rise::unsure;

    bool vpp_ = false;
    bool booster_ = false;
    /// What 0x22 holds, and whether the command that is running ends with the booster off.
    std::uint8_t stages_ = stage::all;
    bool booster_ends_ = false;
    std::vector<std::function<void()>> held_back_;
};

/// BUSY, or the SSD1621's busy flag, stayed low through something that takes a while.
[[nodiscard]] Error never_busy(std::string_view activity, std::string hint);

/// The same thing read twice came back different, or something written did not come back.
[[nodiscard]] Error unreliable_link(const std::string& message);

/// Asks twice, and the answers must agree: one flipped bit must not decide a burn or a verdict.
template <typename Ask>
[[nodiscard]] auto ask_twice(const char* what, const Ask& ask) -> decltype(ask()) {
    auto first = ask();
    auto second = ask();
    return [what, first = std::move(first), second = std::move(second)] {
        auto answer = first();
        if (second() != answer) {
            throw unreliable_link(std::string("two readings of ").append(what).append(" differ"));
        }
        return answer;
    };
}

}  // namespace epd
