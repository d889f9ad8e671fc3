add_library(epdflash_sim STATIC
    byte_port.cpp facts.cpp faults.cpp frame_port.cpp glass.cpp log.cpp module.cpp module_frames.cpp otp.cpp
    parallel_port.cpp pin_host.cpp pixel_data.cpp pixel_die.cpp pixel_otp.cpp pixel_update.cpp png.cpp
    ram.cpp segment_die.cpp serial_port.cpp sim_bus.cpp socket.cpp spec.cpp state_folder.cpp)
target_link_libraries(epdflash_sim PUBLIC epdflash_core)
target_include_directories(epdflash_sim SYSTEM PRIVATE ${stb_INCLUDE_DIRS})
# Nearly every test runs through the simulator, so it is optimised in every build type.
target_compile_options(epdflash_sim PRIVATE -O2)
