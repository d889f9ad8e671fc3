# Every NAME_fuzz.cpp here is a libFuzzer target. scripts/fuzz builds and runs them.
file(GLOB fuzz_sources CONFIGURE_DEPENDS *_fuzz.cpp)

if(NOT EPDFLASH_FUZZ)
    # Not built, but listed for scripts/lint, which keeps them up with the code.
    add_library(fuzz_objects OBJECT EXCLUDE_FROM_ALL ${fuzz_sources})
    target_link_libraries(fuzz_objects PRIVATE epdflash_basics)
    set_target_properties(fuzz_objects PROPERTIES UNITY_BUILD OFF)
    return()
endif()

foreach(source IN LISTS fuzz_sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE epdflash_basics)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
target_link_libraries(id_list_fuzz PRIVATE epdflash_engine)
