find_package(rapidcheck REQUIRED)

epdflash_test(ftdi SOURCES mpsse_test.cpp nine_bit_test.cpp LIBRARIES epdflash_ftdi rapidcheck)

# The stand-in libusb serves whole processes, so these tests make their calls through one. They cover the
# CH341A too, as both kinds of adapter must behave alike.
add_executable(bus_script bus_script.cpp)
target_link_libraries(bus_script PRIVATE epdflash_ftdi epdflash_ch341)

epdflash_test(bus SOURCES bus_test.cpp jig.cpp recovery_test.cpp selection_test.cpp LIBRARIES usb_bench)
target_compile_definitions(bus_tests PRIVATE EPDFLASH_BUS_SCRIPT="$<TARGET_FILE:bus_script>")
add_dependencies(bus_tests bus_script)
