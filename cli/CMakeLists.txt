find_package(CLI11 REQUIRED)

add_executable(epdflash
    jig.cpp junit_file.cpp main.cpp module_command.cpp open_bus.cpp option.cpp outputs.cpp parser.cpp
    reply.cpp single_unit.cpp socket_claims.cpp spool.cpp typed_values.cpp unknown_module.cpp
    commands/all.cpp commands/chip_checks.cpp commands/control.cpp commands/corrections.cpp
    commands/doctor.cpp commands/draw.cpp commands/identify.cpp commands/listings.cpp commands/options.cpp
    commands/program.cpp commands/read.cpp commands/report.cpp commands/run.cpp commands/sync.cpp
    commands/vcom.cpp commands/ws.cpp
    manual/completions.cpp manual/help.cpp manual/man_page.cpp
    run/board.cpp run/checks.cpp run/event_log.cpp run/job_steps.cpp run/records.cpp run/results.cpp
    run/unit_json.cpp run/view.cpp
    terminal/terminal_console.cpp terminal/keyboard.cpp terminal/line_editor.cpp terminal/painter.cpp
    terminal/prompts.cpp terminal/terminal.cpp
    ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
target_link_libraries(epdflash PRIVATE
    epdflash_engine epdflash_transports epdflash_sim CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(epdflash PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Runs with every build, and touches the file only when the commit has changed.
add_custom_target(epdflash_version
    COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} -DSOURCE=${PROJECT_SOURCE_DIR}
            -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/version.cpp -P ${CMAKE_CURRENT_SOURCE_DIR}/version.cmake
    BYPRODUCTS ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_dependencies(epdflash epdflash_version)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/version.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

include(packaging/install.cmake)
