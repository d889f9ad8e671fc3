target_sources(epdflash_basics PRIVATE
    analysis.cpp bank.cpp bank_set.cpp register_arrays.cpp complete.cpp drive.cpp frame_rate.cpp framing.cpp image.cpp
    lengths.cpp lint.cpp load.cpp lut.cpp manifest.cpp modes.cpp plot.cpp set_vcom.cpp svg.cpp voltages.cpp
    formats/arrays.cpp formats/devicetree.cpp formats/formats.cpp formats/hex_file.cpp formats/offset_dump.cpp
    formats/radix.cpp formats/skipped.cpp formats/table.cpp)
