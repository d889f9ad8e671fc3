# A private PostgreSQL server and made-up units, also for the tests of the commands.
add_library(records_support STATIC samples.cpp ../../support/postgres.cpp)
target_link_libraries(records_support PUBLIC test_support)

epdflash_test(records SOURCES ledger_test.cpp line_test.cpp report_test.cpp
              LIBRARIES records_support PkgConfig::records_libraries)

epdflash_test(report SOURCES ../../cli/report_test.cpp LIBRARIES records_support nlohmann_json::nlohmann_json)
target_compile_definitions(report_tests PRIVATE EPDFLASH_PROGRAM="$<TARGET_FILE:epdflash>")
add_dependencies(report_tests epdflash)

add_executable(ledger_bench EXCLUDE_FROM_ALL ../../bench/ledger_bench.cpp samples.cpp)
target_link_libraries(ledger_bench PRIVATE epdflash_core)
