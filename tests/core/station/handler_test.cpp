#include "core/station/external/handler.hpp"

#include "tests/support/catch.hpp"

namespace epd::test {
namespace {

/// A bus with nothing but a start pin, whose level follows the time in milliseconds.
class StartPin final : public Bus {
public:
    explicit StartPin(std::function<bool(std::int64_t)> level) : level_(std::move(level)) {}

    [[nodiscard]] std::int64_t now_ms() const { return clock_.now() / std::chrono::milliseconds(1); }

    bool start_is_active() override { return level_(now_ms()); }
    Clock& clock() override { return clock_; }

    void set(Signal /*signal*/, bool /*active*/) override {}
    void select(Target /*target*/) override {}
    void write(std::uint8_t /*command*/, ByteView /*data*/) override {}
    PendingReply request(std::uint8_t /*command*/, std::size_t /*count*/) override { return {}; }
    std::uint8_t read_status() override { return 0; }
    std::uint32_t exchange(std::uint32_t /*frame*/) override { return 0; }
    bool busy() override { return false; }
    void sync() override {}
    [[nodiscard]] std::string description() const override { return "a start pin"; }

private:
    std::function<bool(std::int64_t)> level_;
    VirtualClock clock_;
};

/// When each unit starts in the first two seconds. A unit takes 100 ms.
std::vector<std::int64_t> unit_starts(const std::function<bool(std::int64_t)>& level) {
    StartPin pin(level);
    Handler handler(pin, {.start = Pin{"AC2", 10}});
    handler.note_release();
    std::vector<std::int64_t> starts;
    while (handler.await_start([&] { return pin.now_ms() > 2000; })) {
        starts.push_back(pin.now_ms());
        handler.show(Lamp::running);
        pin.clock().sleep(std::chrono::milliseconds(100));
        handler.show(Lamp::pass);
    }
    return starts;
}

}  // namespace

TEST_CASE("a start that is held with dropouts starts no second unit") {
    for (std::int64_t phase = 0; phase < 50; ++phase) {
        CAPTURE(phase);
        const auto held = [&](std::int64_t ms) { return (ms + phase) % 50 >= 4; };
        CHECK(unit_starts(held).empty());
        CHECK(unit_starts([&](std::int64_t ms) { return ms >= 200 && held(ms); }).size() == 1);
    }
}

TEST_CASE("a start that was released during a unit may come again with the verdict") {
    CHECK(unit_starts([](std::int64_t ms) { return (ms >= 200 && ms < 250) || ms > 340; }) ==
          std::vector<std::int64_t>{220, 362});
}

TEST_CASE("a start may come as soon as the run says that it waits") {
    CHECK(unit_starts([](std::int64_t ms) { return ms > 20; }).size() == 1);
}

}  // namespace epd::test
