#include "tests/support/skip.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/process.hpp"

namespace epd::test {

// These two are hidden. The test below runs them.
TEST_CASE("specimen: skips and passes", "[.]") {
    skip("a specimen");
    SUCCEED();
}

TEST_CASE("specimen: skips and fails", "[.]") {
    skip("a specimen");
    for (int failures = 0; failures < EPDFLASH_SKIP_CODE; ++failures) {
        FAIL_CHECK();
    }
}

TEST_CASE("a test that skips a part and then fails is a failure") {
    const std::string tests = std::filesystem::read_symlink("/proc/self/exe");
    CHECK(run({.arguments = {tests, "specimen: skips and passes"}}).exit_code == EPDFLASH_SKIP_CODE);
    CHECK(run({.arguments = {tests, "specimen: skips and fails"}}).exit_code == 1);
}

}  // namespace epd::test
