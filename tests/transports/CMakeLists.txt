# The stand-in libusb serves whole processes, so the tests of a Bus make their calls through one. They cover
# the CH341A too, as both kinds of adapter must behave alike.
add_executable(bus_script ftdi/bus_script.cpp)
target_link_libraries(bus_script PRIVATE epdflash_transports)

target_sources(epdflash_tests PRIVATE
    ch341/packets_test.cpp
    ftdi/bus_test.cpp ftdi/jig.cpp ftdi/mpsse_test.cpp ftdi/nine_bit_test.cpp ftdi/recovery_test.cpp
    ftdi/resting_pins_test.cpp ftdi/selection_test.cpp
    sim/faults_test.cpp sim/module_test.cpp sim/pins_test.cpp sim/refresh_test.cpp sim/rig.cpp
    sim/segments_test.cpp sim/state_test.cpp sim/strictness_test.cpp
    trace/trace_test.cpp
    ../usb/adapters_test.cpp ../usb/faults_test.cpp ../usb/peers_test.cpp)
target_link_libraries(epdflash_tests PRIVATE epdflash_transports rapidcheck)
target_compile_definitions(epdflash_tests PRIVATE
    EPDFLASH_BUS_SCRIPT="$<TARGET_FILE:bus_script>" EPDFLASH_USB_CLIENT="$<TARGET_FILE:usb_client>")
