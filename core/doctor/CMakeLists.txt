target_sources(epdflash_core PRIVATE assumptions.cpp doctor.cpp wiring.cpp)
