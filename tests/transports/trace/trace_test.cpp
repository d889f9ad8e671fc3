#include "transports/trace/trace.hpp"

#include <map>
#include <numeric>
#include <sstream>
#include <utility>

#include "tests/support/catch.hpp"
#include "tests/support/process.hpp"

namespace epd::trace {
namespace {

using namespace std::chrono_literals;
using test::contains;

/// Reads count up from 01, and BUSY is high from 11 ms until 13 ms. Command EE fails.
class FakeBus final : public Bus {
public:
    void set(Signal /*signal*/, bool /*active*/) override {}
    void select(Target /*target*/) override {}
    void write(std::uint8_t command, ByteView /*data*/) override {
        if (command == 0xEE) {
            throw Error(Outcome::station_error, Cause::adapter_link, "the cable fell out", "put it back");
        }
    }
    PendingReply request(std::uint8_t /*command*/, std::size_t count) override {
        return awaited_.emplace_back(std::make_shared<std::optional<Bytes>>(), count).first;
    }
    std::uint8_t read_status() override { return 0x84; }
    std::uint32_t exchange(std::uint32_t frame) override { return ~frame; }
    bool busy() override { return clock_.now() >= 11ms && clock_.now() < 13ms; }
    void sync() override {
        for (const auto& [reply, count] : std::exchange(awaited_, {})) {
            Bytes& bytes = reply->emplace(count);
            std::iota(bytes.begin(), bytes.end(), 1);
        }
    }
    Clock& clock() override { return clock_; }
    [[nodiscard]] std::string description() const override { return "fake"; }

private:
    VirtualClock clock_;
    std::vector<std::pair<PendingReply, std::size_t>> awaited_;
};

void talk(Bus& bus) {
    bus.set(Signal::vci, true);
    bus.clock().sleep(10ms);
    bus.write(0x12, {});
    while (bus.busy() || bus.clock().now() < 11ms) {
        bus.clock().sleep(1ms);
    }
    bus.write(0x44, Bytes{0x00, 0x15});
    CHECK(bus.read(0x2F, 1) == Bytes{0x01});
}

struct Recording {
    explicit Recording(const std::string& name) : path(folder / name), trace(path) {}

    std::unique_ptr<Bus> open(BusKind kind = BusKind::spi4) {
        return trace.wrap(std::make_unique<FakeBus>(), {.kind = kind});
    }

    /// The annotations, with the decoder's name taken off each line.
    [[nodiscard]] std::string decode(const std::string& decoder, const std::string& annotation) const {
        const test::Finished sigrok = test::run({.arguments = {"sigrok-cli", "-I", "vcd:compress=1000", "-i",
                                                               path, "-P", decoder, "-A", annotation}});
        REQUIRE(sigrok.err.empty());
        std::string text;
        std::istringstream lines(sigrok.out);
        for (std::string line; std::getline(lines, line);) {
            text += line.substr(line.find(' ') + 1) + "|";
        }
        return text;
    }

    /// The levels of `signals`, the first as bit 0, just after each rising or falling edge of `strobe`.
    [[nodiscard]] std::vector<unsigned> latched(const std::string& strobe, bool rising,
                                                const test::Words& signals) const {
        std::map<char, std::string> names;
        std::map<std::string, bool> levels;
        std::vector<unsigned> words;
        std::istringstream lines(test::slurp(path));
        for (std::string line; std::getline(lines, line);) {
            if (line.starts_with("$var wire 1 ")) {
                names[line[12]] = line.substr(14, line.rfind(' ') - 14);
            } else if (line.size() == 2 && line[0] != '#') {
                const std::string& name = names.at(line[1]);
                const bool level = line[0] == '1';
                if (name == strobe && levels.contains(name) && level == rising) {
                    words.push_back(0);
                    for (std::size_t bit = 0; bit < signals.size(); ++bit) {
                        words.back() |= unsigned{levels.at(signals[bit])} << bit;
                    }
                }
                levels[name] = level;
            }
        }
        return words;
    }

    test::TempDir folder;
    std::filesystem::path path;
    Trace trace;
};

TEST_CASE("the log has a line a call and is complete before the trace ends") {
    Recording recording("run.log");
    const auto bus = recording.open();
    talk(*bus);
    CHECK(test::slurp(recording.path) ==
          "     0.000 ms  open   fake: spi4, writes up to 10 MHz, reads up to 2.5 MHz\n"
          "     0.000 ms  vci    on\n"
          "    10.000 ms  write  12 soft reset\n"
          "    10.000 ms  busy   low, high after 1.000 ms, low after 3.000 ms (4 polls)\n"
          "    13.000 ms  write  44 X window:           00 15\n"
          "    13.000 ms  read   2F read status:        01\n");
}

TEST_CASE("the log shows a wait that has not ended and a call that failed") {
    Recording recording("run.log");
    const auto bus = recording.open();
    bus->clock().sleep(11ms);
    CHECK(bus->busy());
    CHECK(test::slurp(recording.path).ends_with("busy   high"));
    CHECK(test::error_of([&] { bus->write(0xEE, {}); }).cause_name() == "adapter-link");
    CHECK_THAT(test::slurp(recording.path),
               contains("high (1 poll)\n    11.000 ms  failed write EE: the cable"));
}

TEST_CASE("queued reads keep their place in the log and a lost one says so") {
    Recording recording("run.log");
    auto bus = recording.open();
    const PendingReply first = bus->request(0x2F, 1);
    bus->clock().sleep(1ms);
    bus->write(0x12, {});
    const PendingReply second = bus->request(0x2F, 2);
    CHECK(bus->receive(first) == Bytes{0x01});
    CHECK(*second == Bytes{0x01, 0x02});
    static_cast<void>(bus->request(0x2E, 1));
    bus.reset();
    CHECK_THAT(test::slurp(recording.path), contains("     0.000 ms  read   2F read status:        01\n"
                                                     "     1.000 ms  write  12 soft reset\n"
                                                     "     1.000 ms  read   2F read status:        01 02\n"
                                                     "     1.000 ms  failed read 2E: no reply\n"));
}

TEST_CASE("a second bus carries on from the time of the first") {
    Recording recording("run.log");
    talk(*recording.open());
    CHECK(recording.open(BusKind::spi32)->exchange(0x82000001) == 0x7DFFFFFE);
    CHECK(recording.trace.finish());
    CHECK_THAT(test::slurp(recording.path), contains("    13.000 ms  frame  82000001 -> 7DFFFFFE\n"));
}

TEST_CASE("a file that cannot be created is bad input and one that fills up disturbs nothing") {
    const test::TempDir folder;
    CHECK(test::error_of([&] { const Trace trace(folder / "no" / "run.log"); }).outcome() ==
          Outcome::invalid);

    Trace trace("/dev/full");
    talk(*trace.wrap(std::make_unique<FakeBus>(), {}));
    CHECK_FALSE(trace.finish());
}

TEST_CASE("sigrok decodes a 4-wire trace that was never finished") {
    Recording recording("run.vcd");
    const auto bus = recording.open();
    talk(*bus);
    const std::string decoder = "spi:clk=sck:mosi=sda:miso=dc:cs=cs";
    CHECK(recording.decode(decoder, "spi=mosi-transfer") == "12|44 00 15|2F 01|");
    CHECK(recording.decode(decoder, "spi=miso-transfer") == "00|00 FF FF|00 FF|");
    CHECK(recording.latched("busy", true, {"vci", "vpp", "reset", "cs"}) == std::vector{0b1101U});
}

TEST_CASE("sigrok decodes a 9-bit trace") {
    Recording recording("RUN.VCD");
    talk(*recording.open(BusKind::spi3));
    CHECK(recording.trace.finish());
    CHECK(recording.decode("spi:clk=sck:mosi=sda:cs=cs:wordsize=9", "spi=mosi-transfer") ==
          "12|44 100 115|2F 101|");
    CHECK_THAT(test::slurp(recording.path), !contains(" dc "));
}

TEST_CASE("sigrok decodes both directions of 32-bit frames") {
    Recording recording("run.vcd");
    recording.open(BusKind::spi32)->exchange(0x82000001);
    const std::string decoder = "spi:clk=sck:mosi=sda:miso=miso:cs=cs:wordsize=32";
    CHECK(recording.decode(decoder, "spi=mosi-transfer") == "82000001|");
    CHECK(recording.decode(decoder, "spi=miso-transfer") == "7DFFFFFE|");
}

TEST_CASE("signals that a later bus or a second chip brings are added") {
    Recording recording("run.vcd");
    recording.open(BusKind::spi3)->write(0x12, {});
    const auto bus = recording.open();
    bus->select(Target::second);
    bus->write(0x4E, Bytes{0x07});
    CHECK(recording.decode("spi:clk=sck:mosi=sda:miso=dc:cs=cs2", "spi=mosi-transfer") == "4E 07|");
}

TEST_CASE("a parallel trace has each byte at its strobe") {
    const test::Words word{"d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7", "dc"};
    Recording recording("run.vcd");
    const BusKind kind = test::each_of({BusKind::i8080, BusKind::m6800});
    const auto bus = recording.open(kind);
    talk(*bus);
    CHECK(bus->read_status() == 0x84);
    if (kind == BusKind::i8080) {
        CHECK(recording.latched("wr", true, word) == std::vector<unsigned>{0x12, 0x44, 0x100, 0x115, 0x2F});
        CHECK(recording.latched("rd", true, word) == std::vector<unsigned>{0x101, 0x84});
    } else {
        CHECK(recording.latched("e", false, word) ==
              std::vector<unsigned>{0x12, 0x44, 0x100, 0x115, 0x2F, 0x101, 0x84});
        CHECK(recording.latched("e", false, {"rw"}) == std::vector<unsigned>{0, 0, 0, 0, 0, 1, 1});
    }
}

}  // namespace
}  // namespace epd::trace
