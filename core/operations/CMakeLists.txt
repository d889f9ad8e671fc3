target_sources(epdflash_engine PRIVATE
    chip_status.cpp draw.cpp draw_vcom.cpp expected_id.cpp findings.cpp golden_crc.cpp program_user_id.cpp
    read_otp.cpp lut.cpp operation.cpp ram_test.cpp raw.cpp read_lut.cpp refresh.cpp sensing.cpp vcom.cpp
    vcom_study.cpp waveform.cpp waveform_goal.cpp doctor/assumptions.cpp doctor/doctor.cpp doctor/identify.cpp
    doctor/wiring.cpp)
