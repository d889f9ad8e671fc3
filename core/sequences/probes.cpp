#include "core/sequences/probes.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/sequences/ram.hpp"
#include "core/sequences/startup.hpp"

namespace epd {
namespace {

// Within the first row of every chip, so that the check holds whichever one is fitted.
constexpr std::size_t link_pattern_size = 16;

bool all_are(ByteView bytes, std::uint8_t value) {
    return std::ranges::all_of(bytes, [&](std::uint8_t byte) { return byte == value; });
}

}  // namespace

void expect_echo(ByteView written, ByteView read, bool may_be_reply_wire) {
    if (all_are(read, 0x00) || all_are(read, 0xFF)) {
        throw Error(
            Outcome::no_response, Cause::no_answer,
            fmt::format("no module answers: everything reads as {:02X}", read.front()),
            fmt::format("check that a module is seated and powered; if one is, 'epdflash doctor' finds "
                        "the wire{}",
                        may_be_reply_wire ? ". If only its replies are missing, " + reply_wire_hint() : ""));
    }
    const auto [sent, got] = std::ranges::mismatch(written, read);
    if (sent != written.end()) {
        throw unreliable_link(fmt::format("byte {} of {} was written as {:02X} and read back as {:02X}",
                                          sent - written.begin(), written.size(), *sent, *got));
    }
}

std::string reply_wire_hint() {
    std::vector<const Chip*> with_sdo = chips_on(BusKind::spi4, Voice::readable);
    std::erase_if(with_sdo, [](const Chip* chip) { return !chip->replies_on_sdo; });
    return fmt::format(
        "wire SDA straight to the adapter's input (AD2 on FTDI, D7 on CH341A, MISO on a Linux board); an {} "
        "replies on SDO, which must be joined to SDI; an {} cannot reply over SPI",
        titles_of(with_sdo), titles_of(chips_on(BusKind::spi4, Voice::mute)));
}

Pending<void> ask_link_check(Link& link) {
    std::vector<std::pair<Bytes, Pending<Bytes>>> echoes;
    for (const Target target : link.each_readable_chip()) {
        link.address(target);
        Bytes pattern = test_pattern(link_pattern_size, 0);
        for (int round = 0; round < 2; ++round) {
            write_ram(link, Plane::black_white, 0, 0, pattern);
            echoes.emplace_back(pattern, ask_ram(link, 0, pattern.size()));
            // Each bit goes both ways.
            std::ranges::transform(pattern, pattern.begin(),
                                   [](std::uint8_t byte) { return low_byte(~byte); });
        }
    }
    link.address(link.everyone());
    return [&link, bytewise = link.chip_state().reads_stay(), echoes = std::move(echoes)] {
        for (const auto& [pattern, echo] : echoes) {
            if (!bytewise && all_are(echo(), pattern.front())) {
                link.chip_state().note_reads_stay();
                return check_link(link);
            }
            expect_echo(pattern, echo(), link.may_obey() && !is_parallel(link.setup().bus().kind));
        }
    };
}

void check_link(Link& link) {
    ask_link_check(link)();
}

void check_link_at_length(Link& link) {
    const Bytes pattern = test_pattern(2048, 8);
    // Within the RAM of every chip.
    constexpr RamWindow window{.columns = link_pattern_size, .rows = 128};
    set_window(link, window);
    write_ram(link, Plane::black_white, 0, 0, pattern);
    expect_echo(pattern, ask_ram(link, window, pattern.size())());
}

bool pulse_booster(Link& link) {
    link.send(Op::update_stages, {stage::clock_on | stage::analog_on | stage::analog_off | stage::clock_off});
    link.send(Op::activate);
    return link.busy_rises();
}

void check_busy_line(Link& link) {
    if (link.may_obey()) {
        return;
    }
    bool rises = false;
    if (link.chip().busy_in_sleep && link.setup().has_reset()) {
        enter_deep_sleep(link, link.chip().lightest_sleep);
        rises = link.busy_rises();
    } else {
        rises = pulse_booster(link);
        link.await({"a start of the booster"});
    }
    reset(link);
    if (!rises) {
        throw never_busy("a test of its wire",
                         "reseat the module, and check the BUSY wire with 'epdflash doctor'");
    }
}

}  // namespace epd
