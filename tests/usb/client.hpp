#pragma once

// Steps for the program in client.cpp, on the shipped ft232h wiring.

#include <string>

#include <fmt/core.h>

#include "tests/support/catch.hpp"
#include "tests/usb/bench.hpp"

namespace epd::bench {

using Steps = test::Words;

inline std::string repeat(const std::string& text, int times) {
    std::string all;
    for (; times > 0; --times) {
        all += text;
    }
    return all;
}

inline test::Finished run_client(const Bench& bench, const Steps& steps) {
    return bench.run({.arguments = Steps{EPDFLASH_USB_CLIENT} + steps});
}

/// What the client printed, after a run that ended well.
inline std::string talk(const Bench& bench, const Steps& steps) {
    const test::Finished finished = run_client(bench, steps);
    INFO(finished.err);
    REQUIRE(finished.exit_code == 0);
    return finished.out;
}

inline std::string violations(const Bench& bench) {
    std::string all;
    for (const std::string& violation : bench.results().violations) {
        all += violation + "\n";
    }
    return all;
}

inline Steps enter_mpsse() {
    return {"request 0B 0000", "request 0B 0200"};
}

/// VCI on and a reset pulse, with the clock at 2 MHz.
inline Steps power_up() {
    return enter_mpsse() +
           Steps{"out 86 02 00 82 00 02", "sleep 10", "out 80 88 DB", "sleep 10", "out 80 C8 DB", "sleep 30"};
}

inline Steps vpp_on() {
    return {"out 80 48 DB"};
}

/// A command with no data. `vpp` is the top digit of the low pins: C for off and 4 for on.
inline Steps command(const std::string& code, char vpp = 'C') {
    return {fmt::format("out 80 {0}0 DB 11 00 00 {1} 80 {0}0 DB 80 {0}0 DB 80 {0}8 DB", vpp, code)};
}

/// `direction` is D9 to release SDA for the reply.
inline Steps read_status(const std::string& direction = "D9") {
    return {fmt::format("out 80 C0 DB 11 00 00 2F 80 D0 {0} 20 00 00 80 D0 {0} 80 D0 {0} 80 D8 {0} 87",
                        direction),
            "read 1"};
}

}  // namespace epd::bench
