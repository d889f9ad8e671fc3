target_sources(epdflash_engine PRIVATE
    compare.cpp history.cpp id_template.cpp module.cpp pair.cpp plan.cpp read.cpp readings.cpp registers.cpp
    same_module.cpp user_id.cpp vpp.cpp vpp_command.cpp waveform_readings.cpp
    burn/burn.cpp burn/session.cpp burn/datasheet_sequences.cpp burn/stage.cpp burn/verify.cpp)
