# These are loaded into programs that have no sanitizer runtime, and every end-to-end test runs through them.
add_library(usb_plain INTERFACE)
target_link_libraries(usb_plain INTERFACE epdflash_options)
target_compile_options(usb_plain INTERFACE -fPIC -fno-sanitize=all -fno-semantic-interposition -ffunction-sections)
# They stand in for calls that fortification would define too.
target_compile_options(usb_plain INTERFACE -U_FORTIFY_SOURCE)
target_link_options(usb_plain INTERFACE -fno-sanitize=all LINKER:--gc-sections LINKER:--no-undefined)

# The little of core that the simulator calls, compiled again for the same reason.
set(core_sources base/bytes.cpp base/cause.cpp base/error.cpp base/passwords.cpp base/quantities.cpp image/write_png.cpp
    system/charset.cpp system/descriptor.cpp system/filesystem.cpp system/output_file.cpp system/writing.cpp
    text/encoding.cpp text/files.cpp text/names.cpp)
list(TRANSFORM core_sources PREPEND ${PROJECT_SOURCE_DIR}/core/)

add_library(usb_setup OBJECT setup.cpp)
target_link_libraries(usb_setup PRIVATE usb_plain)

add_library(usb_standin_objects OBJECT
    standin/api_devices.cpp standin/api_library.cpp standin/api_transfers.cpp standin/ch341.cpp
    standin/channel.cpp standin/channel_faults.cpp standin/descriptors.cpp standin/device.cpp standin/flash.cpp
    standin/ftdi.cpp standin/jig.cpp standin/logbook.cpp standin/models.cpp standin/mpsse.cpp standin/script.cpp
    standin/seat.cpp standin/wiring.cpp ${core_sources})
target_link_libraries(usb_standin_objects PUBLIC usb_plain)
target_include_directories(usb_standin_objects SYSTEM PRIVATE ${libusb_INCLUDE_DIRS} ${stb_INCLUDE_DIRS})
target_compile_options(usb_standin_objects PRIVATE -O2)
# The simulator's own objects serve, unless they have a sanitizer in them.
if(CMAKE_CXX_FLAGS MATCHES -fsanitize)
    get_target_property(sim_sources epdflash_sim SOURCES)
    list(TRANSFORM sim_sources PREPEND ${PROJECT_SOURCE_DIR}/transports/sim/)
    target_sources(usb_standin_objects PRIVATE ${sim_sources})
else()
    target_sources(usb_standin_objects INTERFACE $<TARGET_OBJECTS:epdflash_sim>)
endif()

add_library(usb_standin SHARED)
target_link_libraries(usb_standin PRIVATE usb_standin_objects usb_setup)
target_link_options(usb_standin PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/standin/exports.map)
set_target_properties(usb_standin PROPERTIES
    OUTPUT_NAME usb-1.0 SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/lib
    LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/standin/exports.map)

add_library(usb_usbfs MODULE usbfs/files.cpp usbfs/requests.cpp usbfs/udev.cpp)
target_link_libraries(usb_usbfs PRIVATE usb_standin_objects usb_setup)
target_include_directories(usb_usbfs SYSTEM PRIVATE ${libusb_INCLUDE_DIRS})
target_link_options(usb_usbfs PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/usbfs/exports.map)

add_library(usb_modelled_clock MODULE modelled_clock.cpp)
target_link_libraries(usb_modelled_clock PRIVATE usb_plain ${CMAKE_DL_LIBS})
target_compile_options(usb_modelled_clock PRIVATE -O2)

add_executable(usb_client client.cpp)
target_link_libraries(usb_client PRIVATE epdflash_basics PkgConfig::libusb)
