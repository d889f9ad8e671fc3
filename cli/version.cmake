# Writes OUTPUT, a source file that names the release, its date and the commit of the checkout at SOURCE.
set(commit "")
if(EXISTS ${SOURCE}/.git)
    execute_process(COMMAND git describe --always --dirty --abbrev=10 --exclude=*
                    WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(commit STREQUAL "")
    set(commit unknown)
endif()
# No true clock is ever before the day of the commit. A build is not older than its commit either, unless one
# of the two machines has the wrong date.
string(TIMESTAMP released "%Y-%m-%d" UTC)
if(EXISTS ${SOURCE}/.git)
    execute_process(COMMAND ${CMAKE_COMMAND} -E env TZ=UTC git log -1 --format=%cd --date=short-local
                    WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE committed OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(committed AND committed STRLESS released)
        set(released ${committed})
    endif()
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#include <string_view>

namespace epd::cli {
std::string_view version() { return "@VERSION@ (commit @commit@)"; }
std::string_view release_date() { return "@released@"; }
}
]] @ONLY)
