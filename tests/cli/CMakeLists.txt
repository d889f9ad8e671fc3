add_library(cli_rig STATIC rig.cpp)
target_link_libraries(cli_rig PUBLIC usb_bench nlohmann_json::nlohmann_json)
target_compile_definitions(cli_rig PRIVATE EPDFLASH_PROGRAM="$<TARGET_FILE:epdflash>")
add_dependencies(cli_rig epdflash)

add_subdirectory(manual)
add_subdirectory(modules)
add_subdirectory(station)
add_subdirectory(sweep)


epdflash_test(ws SOURCES ws_test.cpp LIBRARIES nlohmann_json::nlohmann_json)
target_compile_definitions(ws_tests PRIVATE EPDFLASH_PROGRAM="$<TARGET_FILE:epdflash>")
add_dependencies(ws_tests epdflash)
