#include "tests/support/skip.hpp"

#include <cstdio>
#include <cstdlib>

#include "tests/support/process.hpp"

namespace epd::test {
namespace {

bool something_was_skipped = false;

}  // namespace

void skip(const std::string& reason) {
    std::puts(("SKIPPED: " + reason).c_str());
    something_was_skipped = true;
}

bool lacks(const std::string& package, const Words& trial) {
    const bool missing = run({.arguments = trial}).exit_code != 0;
    if (missing) {
        skip(package + " is not installed");
    }
    return missing;
}

// The linker's --wrap puts this around the main() of Catch, which comes ready built.
int catch_main(int count, char** words) asm("__real_main");
int main_with_skips(int count, char** words) asm("__wrap_main");

int main_with_skips(int count, char** words) {
    // Catch returns the number of failures, which could be the code for a skip.
    if (catch_main(count, words) != 0) {
        return EXIT_FAILURE;
    }
    return something_was_skipped ? EPDFLASH_SKIP_CODE : EXIT_SUCCESS;
}

}  // namespace epd::test
