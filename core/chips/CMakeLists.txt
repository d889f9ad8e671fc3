target_sources(epdflash_core PRIVATE chip.cpp tables.cpp)
