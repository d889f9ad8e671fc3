# The layers, lowest first, in two libraries. scripts/layout.py holds the includes to this order.

# What needs no module: values, files and their formats.
add_library(epdflash_basics STATIC)
target_link_libraries(epdflash_basics PUBLIC epdflash_options)
add_subdirectory(base)
add_subdirectory(system)
add_subdirectory(text)
add_subdirectory(chips)
add_subdirectory(image)
add_subdirectory(waveform)
add_subdirectory(profile)

# What is done to modules, and what is kept of it.
add_library(epdflash_engine STATIC)
target_link_libraries(epdflash_engine PUBLIC epdflash_basics)
add_subdirectory(sequences)
add_subdirectory(attempt)
add_subdirectory(otp)
add_subdirectory(operations)
add_subdirectory(records)
add_subdirectory(reports)
add_subdirectory(station)
