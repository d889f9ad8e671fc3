target_sources(epdflash_engine PRIVATE
    analog.cpp chip_state.cpp display.cpp fingerprint.cpp link.cpp march.cpp probes.cpp ram.cpp segment_driver.cpp
    startup.cpp)
