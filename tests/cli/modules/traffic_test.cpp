// What the commands cost in USB transfers, and that sharing them changes no verdict.
#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"

namespace epd::test {

TEST_CASE("a picture takes few USB writes") {
    const auto [readback, vci, writes] =
        each_row<bool, std::string, int>({{true, "", 20}, {false, "", 9}, {true, "vci = '!AC1'", 22}});
    Rig rig({.panel = "gdey0213b74",
             .fixture =
                 toml_file(fmt::format("adapter = 'ftdi'\nbus = 'spi4'\nreadback = {}\n[pins]\ncs = 'AD3'\n"
                                       "dc = 'AD4'\nbusy = 'AD5'\nreset = 'AD6'\nvpp = 'AC0'\n{}",
                                       readback, vci))});
    seed(rig, "waveform.bin", plain_image("ssd1680"));
    passes(rig, words("draw --pattern card"));
    const bench::Counters counters = rig.bench().results().counters;
    CHECK(rig.count("10 01") == 1);
    CHECK(counters.bulk_out - counters.polls == writes);
}

TEST_CASE("the link is judged before the registers that were read with it") {
    Rig rig({.fixture = each_of({"ft232h", "sim"})});
    rig.set_faults({"sda-not-returned"});
    fails(rig, {"init"}, 4, "no module answers");
    rig.set_faults({"noisy-link"});
    fails(rig, {"init"}, 3, "was written as");
    CHECK(rig.count("01") == 0);
}

}  // namespace epd::test
