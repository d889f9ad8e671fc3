# Every NAME_fuzz.cpp here is a libFuzzer target. scripts/fuzz builds and runs them.
file(GLOB fuzz_sources CONFIGURE_DEPENDS *_fuzz.cpp)

if(NOT EPDFLASH_FUZZ)
    # Only compiled, so that they keep up with the code and are linted with it.
    add_library(fuzz_objects OBJECT ${fuzz_sources})
    target_link_libraries(fuzz_objects PRIVATE epdflash_core)
    set_target_properties(fuzz_objects PROPERTIES UNITY_BUILD OFF)
    return()
endif()

# Instrumented code is slow to compile, and the parsers need none of the engine.
get_target_property(core_sources epdflash_core SOURCES)
list(FILTER core_sources EXCLUDE REGEX "/core/(doctor|operations|otp|records|station)/[^/]*$|^unit.cpp$")
set_target_properties(epdflash_core PROPERTIES SOURCES "${core_sources}")

foreach(source IN LISTS fuzz_sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE epdflash_core)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
