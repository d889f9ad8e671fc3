add_library(epdflash_sim OBJECT
    facts.cpp faults.cpp glass.cpp log.cpp module.cpp module_frames.cpp pin_host.cpp sim_bus.cpp
    socket.cpp spec.cpp state_folder.cpp traits.cpp
    dies/lut.cpp dies/otp.cpp dies/pixel_data.cpp dies/pixel_die.cpp dies/pixel_otp.cpp dies/pixel_update.cpp
    dies/ram.cpp dies/segment_die.cpp
    ports/byte_port.cpp ports/frame_port.cpp ports/parallel_port.cpp ports/serial_port.cpp)
target_link_libraries(epdflash_sim PUBLIC epdflash_basics)
# Nearly every test runs through the simulator, so it is optimised in every build type.
target_compile_options(epdflash_sim PRIVATE -O2)
# So that the stand-in libusb, a shared library, can hold the same objects.
target_compile_options(epdflash_sim PRIVATE -fPIC -fno-semantic-interposition -ffunction-sections)
