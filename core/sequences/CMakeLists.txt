target_sources(epdflash_engine PRIVATE
    analog.cpp display.cpp link.cpp probes.cpp ram.cpp segment_driver.cpp startup.cpp)
