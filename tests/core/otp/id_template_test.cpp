#include "core/otp/id_template.hpp"

#include "core/operations/expected_id.hpp"
#include "core/otp/user_id.hpp"
#include "tests/support/catch.hpp"

namespace epd::test {
namespace {

using namespace std::chrono_literals;

/// A Sunday, in ISO week 53 of the year before.
const UtcTime new_year = std::chrono::sys_days{2027y / 1 / 3} + 23h + 59min;

std::string text_of(std::string_view pattern, std::int64_t serial = 42) {
    return id_as_text(IdTemplate(pattern, false).expand(serial, "SN-123456", new_year));
}

}  // namespace

TEST_CASE("a template fills in the serial and the date and the label") {
    CHECK(text_of("L7{serial:06}") == "L7000042");
    CHECK(text_of("L7{serial:06}", 1234567) == "L71234567");
    CHECK(text_of("{serial}") == "42");
    CHECK(text_of("{serial:04X}") == "002A");
    CHECK(text_of("{date}{serial:4}") == "2701030042");
    CHECK(text_of("{date:%g%V%u-%j}") == "26537-003");
    CHECK(text_of("{label}") == "SN-123456");
    CHECK(text_of("A{label:4}") == "A3456");
    CHECK(text_of("{{{serial}}}") == "{42}");
    CHECK(to_hex(IdTemplate("CAFE{serial:06X}", true).expand(258, "", new_year)) == "CAFE0001020000000000");
}

TEST_CASE("a template that is malformed or gives more than ten bytes is refused") {
    const std::string pattern = each_of({"{serial", "serial}", "{seriel}", "{serial:x6}", "{date:%B}",
                                         "{date:%}", "{label:-1}", "LOT-7{serial:06}", "XY{label}", ""});
    CAPTURE(pattern);
    CHECK(error_of([&] { return text_of(pattern); }).outcome() == Outcome::invalid);
}

TEST_CASE("an expected ID takes any serial and date and only its own label") {
    const auto [typed, text, matches] = each_row<std::string, std::string, bool>({
        {"L7{serial:06}", "L7000042", true},
        {"L7{serial:06}", "L71000042", true},
        {"L7{serial:06}", "L70000042", false},
        {"L7{serial:06}", "L700042", false},
        {"L7{serial:06}", "L700004B", false},
        {"{serial:04X}7", "00AB7", true},
        {"{serial}7", "1277", true},
        {"{serial:06}", "ABC", false},
        {"{date:%y-%j}X", "25-001X", true},
        {"{date:%y-%j}X", "25+001X", false},
        {"Q{label:3}", "Q401", true},
        {"Q{label:3}", "Q402", false},
        {"Q{label:3}", "Q4011", false},
        {"cafe{serial:04X}", "\xCA\xFE\x12\xAB", true},
        {"cafe{serial:04X}", "\xCA\xFF\x12\xAB", false},
        {"A{1", "A{1", true},
    });
    CAPTURE(typed, text);
    CHECK(ExpectedId(typed).matches(user_id_from_text(text), "ZX000401") == matches);
}

TEST_CASE("a pattern is for an ID's text unless it is written for more digits") {
    const Bytes id = user_id_from_text("\x01\x02");
    CHECK_FALSE(id_matches({"[0-9]+", "", ""}, id));
    CHECK(id_matches({"0102[0-9A-F]{16}", "", ""}, id));
    CHECK_FALSE(id_matches({"0{20}", "", ""}, Bytes(10)));
}

TEST_CASE("a pattern for more hex digits than a text can have may leave the padding out") {
    const Regex six_bytes("5EED01[0-9A-F]{6}", "", "");
    CHECK(id_matches(six_bytes, user_id_from_bytes({0x5E, 0xED, 0x01, 0x00, 0x00, 0x07})));
    CHECK(id_matches(six_bytes, user_id_from_bytes({0x5E, 0xED, 0x01, 0x00, 0x01, 0x00})));
    CHECK_FALSE(id_matches(six_bytes, user_id_from_bytes({0x5E, 0xED, 0x02, 0x00, 0x00, 0x07})));
    CHECK_FALSE(id_matches(six_bytes, user_id_from_bytes({0x5E, 0xED, 0x01, 0x00, 0x00, 0x07, 0x00, 0x01})));
    // Eight digits may as well be meant as text.
    CHECK_FALSE(id_matches({"[0-9]{8}", "", ""}, user_id_from_bytes({0x12, 0x04, 0x56, 0x78})));
}

}  // namespace epd::test
