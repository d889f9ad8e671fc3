# Part of the program station_tests, in tests/cli/station.
add_library(station_core_tests OBJECT id_template_test.cpp)
target_link_libraries(station_core_tests PRIVATE test_support)
