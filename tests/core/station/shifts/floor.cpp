#include "tests/core/station/shifts/floor.hpp"

#include <atomic>
#include <fstream>
#include <thread>
#include <utility>

#include <unistd.h>

#include "transports/sim/sim_bus.hpp"

namespace epd::test {
namespace {

std::atomic<unsigned>& publications() {
    static std::atomic<unsigned> count = 0;
    return count;
}

void publish() {
    publications().fetch_add(1, std::memory_order_release);
}

/// How often each other thread has run; nothing if one is not asleep.
std::optional<std::string> sleeping_threads() {
    std::string counts;
    for (const auto& task : std::filesystem::directory_iterator("/proc/self/task")) {
        if (task.path().filename() == std::to_string(::gettid())) {
            continue;
        }
        std::ifstream status(task.path() / "status");
        for (std::string line; std::getline(status, line);) {
            if (line.starts_with("State:") && line.find("sleeping") == std::string::npos) {
                return std::nullopt;
            }
            counts += line.starts_with("voluntary") ? line : "";
        }
    }
    return counts;
}

}  // namespace

void await_stillness() {
    for (std::optional<std::string> before, now; !now || now != before;) {
        before = std::exchange(now, sleeping_threads());
        if (!now) {
            std::this_thread::sleep_for(std::chrono::microseconds(300));
        }
    }
    static_cast<void>(publications().load(std::memory_order_acquire));
}

PublishOnExit::~PublishOnExit() {
    publish();
}

class Berth::Plug final : public Bus {
public:
    Plug(Berth& berth, const BusSettings& settings) : berth_(berth), settings_(settings), time_(berth) {}
    ~Plug() override {
        const PublishOnExit scope;
        berth_.hold(berth_.piece_);
    }

    void set(Signal signal, bool active) override {
        const PublishOnExit scope;
        if (signal == Signal::vci && active && !berth_.working_) {
            berth_.await_leave_to_look();
        }
        module().set(signal, active);
        cut_if(signal == Signal::vpp && !active && std::exchange(burning_, false), Cut::after_burn);
    }
    void write(std::uint8_t command, ByteView data) override {
        const bool burns = command == 0x36;
        cut_if(burns, Cut::before_burn);
        module().write(command, data);
        if (burns && berth_.cut_ == Cut::in_burn) {
            module().clock().sleep(std::chrono::milliseconds(10));
        }
        burning_ = burning_ || burns;
        cut_if(burns, Cut::in_burn);
    }
    void select(Target target) override { module().select(target); }
    [[nodiscard]] PendingReply request(std::uint8_t command, std::size_t count) override {
        return module().request(command, count);
    }
    [[nodiscard]] std::uint8_t read_status() override { return module().read_status(); }
    std::uint32_t exchange(std::uint32_t frame) override { return module().exchange(frame); }
    [[nodiscard]] bool busy() override { return module().busy(); }
    void sync() override {
        const PublishOnExit scope;
        module().sync();
    }
    [[nodiscard]] Clock& clock() override { return time_; }
    [[nodiscard]] std::string description() const override { return "a berth"; }

private:
    /// It goes on from one module to the next.
    class Time final : public Clock {
    public:
        explicit Time(Berth& berth) : berth_(berth) {}
        [[nodiscard]] Duration now() const override { return now_; }
        void sleep(Duration duration) override {
            const PublishOnExit scope;
            now_ += duration;
            if (berth_.module_) {
                berth_.module_->clock().sleep(duration);
            }
        }

    private:
        Berth& berth_;
        Duration now_{};
    };

    void cut_if(bool moment, Cut when) {
        if (moment && berth_.cut_ == when) {
            berth_.unplug(Cut::now, berth_.on_cut_);
        }
    }

    Bus& module() {
        if (berth_.is_unplugged()) {
            throw Error(Outcome::station_error, NamedCause::stored("adapter-gone"),
                        "the adapter was unplugged", "plug it in");
        }
        if (!berth_.module_) {
            const Piece* piece = berth_.piece_;
            sim::ModuleSpec spec{.state = piece != nullptr ? piece->folder : "", .host_chip = "ssd1680"};
            if (piece == nullptr || piece->faulty) {
                spec.faults = {piece == nullptr ? "empty-socket" : "low-vci"};
            }
            berth_.module_ = sim::open_bus(spec, settings_);
        }
        return *berth_.module_;
    }

    Berth& berth_;
    BusSettings settings_;
    Time time_;
    bool burning_ = false;
};

void Berth::hold(const Piece* piece) {
    piece_ = piece;
    module_.reset();
}

void Berth::allow_looks(int looks) {
    const std::scoped_lock lock(mutex_);
    looks_ = looks;
    allowed_.notify_all();
}

void Berth::await_leave_to_look() {
    publish();
    std::unique_lock lock(mutex_);
    allowed_.wait(lock, [&] { return looks_ > 0; });
    --looks_;
}

void Berth::unplug(Cut when, std::function<void()> then) {
    cut_ = when;
    on_cut_ = std::move(then);
    if (when == Cut::now) {
        module_.reset();
        if (on_cut_) {
            on_cut_();
        }
    }
}

std::unique_ptr<Bus> Berth::open(const BusSettings& settings) {
    const PublishOnExit scope;
    if (is_unplugged()) {
        throw Error(Outcome::station_error, Cause::adapter_missing, "there is no adapter", "plug it in");
    }
    return std::make_unique<Plug>(*this, settings);
}

}  // namespace epd::test
