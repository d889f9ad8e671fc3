add_library(epdflash_trace STATIC command_names.cpp log_sink.cpp trace.cpp vcd_encoder.cpp vcd_file.cpp vcd_sink.cpp)
target_link_libraries(epdflash_trace PUBLIC epdflash_core PRIVATE epdflash_framing)
