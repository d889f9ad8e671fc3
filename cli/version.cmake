# Writes OUTPUT, a source file that names the release and the commit of the checkout at SOURCE.
set(commit "")
if(EXISTS ${SOURCE}/.git)
    execute_process(COMMAND git describe --always --dirty --abbrev=10 --exclude=*
                    WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(commit STREQUAL "")
    set(commit unknown)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#include <string_view>

namespace epd::cli {
std::string_view version() { return "@VERSION@ (commit @commit@)"; }
}
]] @ONLY)
