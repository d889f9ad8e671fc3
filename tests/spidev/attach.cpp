#include "tests/spidev/attach.hpp"

#include "tests/spidev/spec.hpp"

namespace epd::board {

test::Launch attach(const bench::Bench& bench, const std::string& words, test::Launch launch) {
    launch = bench.attach(std::move(launch));
    std::string& preload = launch.environment["LD_PRELOAD"];
    preload += (preload.empty() ? "" : ":") + std::string(EPDFLASH_BOARD_STANDIN);
    launch.environment["ASAN_OPTIONS"] += ":verify_asan_link_order=0";
    launch.environment[folder_variable] = bench.folder();
    launch.environment[spec_variable] = words;
    return launch;
}

}  // namespace epd::board
