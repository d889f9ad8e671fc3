pkg_check_modules(libusb REQUIRED IMPORTED_TARGET libusb-1.0)

# These are loaded into programs that have no sanitizer runtime, and every end-to-end test runs through them.
add_library(usb_plain INTERFACE)
target_link_libraries(usb_plain INTERFACE epdflash_options)
target_compile_options(usb_plain INTERFACE -fno-sanitize=all -fno-semantic-interposition -ffunction-sections)
target_link_options(usb_plain INTERFACE -fno-sanitize=all LINKER:--gc-sections LINKER:--no-undefined)

# The simulator and the little of core that it calls, compiled again for the same reason.
get_target_property(sim_sources epdflash_sim SOURCES)
list(FILTER sim_sources EXCLUDE REGEX "sim_bus|pin_host")
list(TRANSFORM sim_sources PREPEND ${PROJECT_SOURCE_DIR}/transports/sim/)
set(core_sources bytes.cpp error.cpp units.cpp text/encoding.cpp text/files.cpp text/names.cpp
    text/output_file.cpp)
list(TRANSFORM core_sources PREPEND ${PROJECT_SOURCE_DIR}/core/)

add_library(usb_setup OBJECT setup.cpp)
target_link_libraries(usb_setup PRIVATE usb_plain)

add_library(usb_standin SHARED
    standin/api_devices.cpp standin/api_library.cpp standin/api_transfers.cpp standin/ch341.cpp
    standin/channel.cpp standin/channel_faults.cpp standin/descriptors.cpp standin/device.cpp standin/flash.cpp
    standin/ftdi.cpp standin/jig.cpp standin/logbook.cpp standin/models.cpp standin/mpsse.cpp standin/script.cpp
    standin/seat.cpp standin/wiring.cpp ${sim_sources} ${core_sources})
target_link_libraries(usb_standin PRIVATE usb_plain usb_setup)
target_include_directories(usb_standin SYSTEM PRIVATE ${libusb_INCLUDE_DIRS} ${stb_INCLUDE_DIRS})
target_compile_options(usb_standin PRIVATE -O2)
target_link_options(usb_standin PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/standin/exports.map)
set_target_properties(usb_standin PROPERTIES
    OUTPUT_NAME usb-1.0 SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/lib
    LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/standin/exports.map)

add_library(usb_modelled_clock MODULE modelled_clock.cpp)
target_link_libraries(usb_modelled_clock PRIVATE usb_plain ${CMAKE_DL_LIBS})
target_compile_options(usb_modelled_clock PRIVATE -O2)

add_library(usb_bench STATIC bench.cpp $<TARGET_OBJECTS:usb_setup>)
target_link_libraries(usb_bench PUBLIC test_support)
target_compile_definitions(usb_bench PRIVATE
    EPDFLASH_STANDIN_FOLDER="$<TARGET_FILE_DIR:usb_standin>"
    EPDFLASH_MODELLED_CLOCK="$<TARGET_FILE:usb_modelled_clock>")
add_dependencies(usb_bench usb_standin usb_modelled_clock)

add_executable(usb_client client.cpp)
target_link_libraries(usb_client PRIVATE epdflash_core PkgConfig::libusb)

epdflash_test(usb SOURCES adapters_test.cpp faults_test.cpp peers_test.cpp LIBRARIES usb_bench)
target_compile_definitions(usb_tests PRIVATE EPDFLASH_USB_CLIENT="$<TARGET_FILE:usb_client>")
add_dependencies(usb_tests usb_client)
