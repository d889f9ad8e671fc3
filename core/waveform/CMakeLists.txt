target_sources(epdflash_core PRIVATE drive.cpp frame_rate.cpp image.cpp voltages.cpp)
