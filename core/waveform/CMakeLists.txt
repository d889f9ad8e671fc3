target_sources(epdflash_basics PRIVATE
    analysis.cpp bank.cpp bank_set.cpp beside.cpp complete.cpp drive.cpp frame_rate.cpp framing.cpp image.cpp
    lengths.cpp lint.cpp load.cpp lut.cpp manifest.cpp modes.cpp plot.cpp set_vcom.cpp svg.cpp voltages.cpp
    forms/arrays.cpp forms/devicetree.cpp forms/forms.cpp forms/hex_file.cpp forms/offset_dump.cpp forms/radix.cpp
    forms/skipped.cpp forms/table.cpp)
