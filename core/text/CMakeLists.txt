target_sources(epdflash_core PRIVATE names.cpp)
