target_sources(epdflash_engine PRIVATE
    diagnose.cpp draw.cpp findings.cpp identity.cpp inspect.cpp lut.cpp operation.cpp raw.cpp vcom.cpp
    waveform.cpp
    doctor/assumptions.cpp doctor/doctor.cpp doctor/wiring.cpp)
