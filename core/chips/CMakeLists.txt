target_sources(epdflash_basics PRIVATE
    chip.cpp tables.cpp)
