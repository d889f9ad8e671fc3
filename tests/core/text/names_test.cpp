#include "core/text/names.hpp"

#include <array>

#include "tests/support/catch.hpp"

namespace epd::test {

TEST_CASE("a word is suggested only for a likely slip") {
    constexpr auto known = std::to_array<std::string_view>(
        {"--json", "--min", "--max", "--dry-run", "--force-chip", "--expect-user-id", "program-ws-otp",
         "vci_settle_ms", "vsh1", "ft232h", "A", "--json"});
    const auto [typed, meant] = each_row<std::string, std::string>({
        {"--jsno", "--json"},
        {"-json", "--json"},
        {"--JSONN", "--json"},
        {"--dry_run", "--dry-run"},
        {"--expct-usr-id", "--expect-user-id"},
        {"program-ws", "program-ws-otp"},
        {"vci_settle", "vci_settle_ms"},
        {"--vcom", ""},
        {"--mix", ""},  // as near to one as to the other
        {"--force", ""},
        {"program-id-otp-x", ""},
        {"vsh3", ""},
        {"ft2232h", ""},
        {"E", ""},
        {"", ""},
    });
    CAPTURE(typed);
    CHECK(likely_meant(typed, known).value_or("") == meant);
}

TEST_CASE("a part is suggested only for a name that cannot be another part") {
    constexpr auto known = std::to_array<std::string_view>(
        {"ssd1680", "ssd1675a", "ssd1621", "gdey0213b74", "gdep015oc1", "inky-phat"});
    const auto [typed, meant] = each_row<std::string, std::string>({
        {"SSD-1680", "ssd1680"},
        {"ssd168O", "ssd1680"},
        {"sds1680", "ssd1680"},
        {"gdep0150c1", "gdep015oc1"},
        {"inky_phat", "inky-phat"},
        {"gdye0213b74", "gdey0213b74"},
        {"ssd1681", ""},
        {"ssd1608", ""},
        {"ssd1680a", ""},
        {"ssd1675", ""},
        {"ssd1675b", ""},
        {"ssd1612", ""},
        {"gdey0213b73", ""},
        {"gdem0213b74", ""},
        {"inky-what", ""},
    });
    CAPTURE(typed);
    CHECK(likely_meant(typed, known, Naming::parts).value_or("") == meant);
}

}  // namespace epd::test
