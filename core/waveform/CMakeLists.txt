target_sources(epdflash_basics PRIVATE
    analysis.cpp bank.cpp bank_set.cpp complete.cpp drive.cpp frame_rate.cpp image.cpp lengths.cpp lint.cpp
    load.cpp lut.cpp manifest.cpp plot.cpp set_vcom.cpp svg.cpp voltages.cpp
    forms/arrays.cpp forms/cells.cpp forms/declarations.cpp forms/forms.cpp forms/hex_file.cpp
    forms/initializer.cpp forms/literals.cpp forms/offset_dump.cpp forms/preprocess.cpp forms/radix.cpp
    forms/table.cpp forms/text_file.cpp forms/tokens.cpp)
