target_sources(epdflash_core PRIVATE
    analog.cpp chip.cpp display.cpp link.cpp probes.cpp ram.cpp segment_driver.cpp sequences.cpp tables.cpp)
