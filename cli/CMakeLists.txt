find_package(CLI11 REQUIRED)

add_executable(epdflash
    arguments.cpp
    board.cpp
    completions.cpp
    help.cpp
    jig.cpp
    job_steps.cpp
    main.cpp
    man_page.cpp
    parser.cpp
    prompts.cpp
    reply.cpp
    run_checks.cpp
    run_records.cpp
    run_results.cpp
    run_view.cpp
    signals.cpp
    single_unit.cpp
    spool.cpp
    terminal.cpp
    terminal_attendant.cpp
    commands/adapters.cpp
    commands/all.cpp
    commands/crc.cpp
    commands/detect_hv.cpp
    commands/detect_vci.cpp
    commands/doctor.cpp
    commands/draw.cpp
    commands/generate.cpp
    commands/init.cpp
    commands/options.cpp
    commands/panels.cpp
    commands/program_init_otp.cpp
    commands/program_user_id.cpp
    commands/program_vcom_otp.cpp
    commands/program_ws_otp.cpp
    commands/raw.cpp
    commands/read_otp.cpp
    commands/report.cpp
    commands/run.cpp
    commands/sleep.cpp
    commands/status.cpp
    commands/sync.cpp
    commands/temperature.cpp
    commands/vcom_sense.cpp
    commands/ws.cpp
    ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
target_link_libraries(epdflash PRIVATE
    epdflash_core epdflash_ch341 epdflash_ftdi epdflash_sim epdflash_trace epdflash_usb
    CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(epdflash PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Runs with every build, and touches the file only when the commit has changed.
add_custom_target(epdflash_version
    COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} -DSOURCE=${PROJECT_SOURCE_DIR}
            -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/version.cpp -P ${CMAKE_CURRENT_SOURCE_DIR}/version.cmake
    BYPRODUCTS ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_dependencies(epdflash epdflash_version)
set_source_files_properties(parser.cpp ${CMAKE_CURRENT_BINARY_DIR}/version.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(epdflash PROPERTIES UNITY_BUILD_BATCH_SIZE 14)

include(packaging/install.cmake)
