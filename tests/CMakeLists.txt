find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(ZLIB REQUIRED)
find_program(PYTHON python3 REQUIRED)
include(Catch)

# Each test program would cost ten seconds to compile before its first test, so there is one, and the folders add their
# sources to it. It begins with what they share: files, processes, a private PostgreSQL server, made-up units, the bench
# that the stand-in libusb serves, the program on such a bench, and the replay of public drivers' traces.
add_executable(epdflash_tests
    support/each.cpp support/files.cpp support/postgres.cpp support/process.cpp support/words.cpp
    support/skip.cpp support/skip_test.cpp
    cli/rig.cpp core/records/samples.cpp
    spidev/attach.cpp transports/sim/replay.cpp usb/bench.cpp usb/setup.cpp)
# usb_setup's object has no sanitizer. Linked here, its copies of templates would replace those that have one.
set_source_files_properties(usb/setup.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(epdflash_tests PRIVATE epdflash_engine epdflash_sim nlohmann_json::nlohmann_json PkgConfig::stb)
target_compile_definitions(epdflash_tests PRIVATE
    CATCH_CONFIG_FAST_COMPILE CATCH_CONFIG_ENABLE_PAIR_STRINGMAKER EPDFLASH_PROGRAM="$<TARGET_FILE:epdflash>"
    EPDFLASH_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    EPDFLASH_BLANK_CLUSTER="${CMAKE_CURRENT_BINARY_DIR}/postgres-"
    EPDFLASH_STANDIN_FOLDER="$<TARGET_FILE_DIR:usb_standin>"
    EPDFLASH_MODELLED_CLOCK="$<TARGET_FILE:usb_modelled_clock>")
# The time of a test goes into the program that it starts, and optimising the test itself would take minutes.
target_compile_options(epdflash_tests PRIVATE $<$<CONFIG:Release>:-Og>)
# Not every package of Catch2 v2 has its main() ready built.
if(NOT TARGET Catch2::Catch2WithMain)
    target_sources(epdflash_tests PRIVATE support/main.cpp)
    set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-O0;-U_FORTIFY_SOURCE")
    target_link_libraries(epdflash_tests PRIVATE Catch2::Catch2)
else()
    target_link_libraries(epdflash_tests PRIVATE Catch2::Catch2WithMain)
endif()

# A skip is an exit code, so that it cannot hide a failure. support/skip.cpp gives it.
set(skip_code 77)
target_compile_definitions(epdflash_tests PRIVATE EPDFLASH_SKIP_CODE=${skip_code})
target_link_options(epdflash_tests PRIVATE LINKER:--wrap=main)

set(test_properties PROPERTIES SKIP_RETURN_CODE ${skip_code} TIMEOUT 1200)
catch_discover_tests(epdflash_tests TEST_SPEC "~[.]~[burn]~[gang]~[threads]" ${test_properties})
catch_discover_tests(epdflash_tests TEST_SPEC "[gang],[threads]" ${test_properties} LABELS threads)
catch_discover_tests(epdflash_tests TEST_SPEC "[burn]" TEST_PREFIX "sweep:" ${test_properties})

add_subdirectory(core)
add_subdirectory(usb)
add_subdirectory(transports)
add_subdirectory(spidev)
add_subdirectory(cli)

add_test(NAME "scripts:the layout check"
         COMMAND ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/scripts/layout_test.py)

add_executable(ledger_bench EXCLUDE_FROM_ALL bench/ledger_bench.cpp core/records/samples.cpp)
target_link_libraries(ledger_bench PRIVATE epdflash_engine)
