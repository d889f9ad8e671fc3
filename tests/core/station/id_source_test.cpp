#include "core/station/id_source.hpp"

#include "tests/support/catch.hpp"

namespace epd::test {

TEST_CASE("a clock before the release is refused only for an ID with a date") {
    const UtcTime release = std::chrono::sys_days{std::chrono::year{2026} / 12 / 1};
    for (const char* pattern : {"{date}", "{local_date:%j}"}) {
        IdSource source{.form = IdTemplate(pattern, false)};
        CHECK(error_of([&] { source.check_clock(UtcTime{}, release, std::nullopt); }).cause_name() ==
              "clock");
        CHECK_NOTHROW(source.check_clock(release, release, std::nullopt));
    }
    IdSource undated{.form = IdTemplate("{serial}", false)};
    CHECK_NOTHROW(undated.check_clock(UtcTime{}, release, release));
}

}  // namespace epd::test
