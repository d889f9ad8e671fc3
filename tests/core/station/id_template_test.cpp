#include "core/station/id_template.hpp"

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
    const std::string pattern = GENERATE("{serial", "serial}", "{seriel}", "{serial:x6}", "{date:%B}",
                                         "{date:%}", "{label:-1}", "LOT-7{serial:06}", "XY{label}", "");
    CAPTURE(pattern);
    CHECK(error_of([&] { return text_of(pattern); }).outcome() == Outcome::invalid);
}

}  // namespace epd::test
