target_sources(epdflash_core PRIVATE
    diagnose.cpp draw.cpp findings.cpp identity.cpp inspect.cpp lut.cpp operation.cpp raw.cpp vcom.cpp
    waveform.cpp)
