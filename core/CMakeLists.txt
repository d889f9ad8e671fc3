# The layers, lowest first, in two libraries. scripts/layout.py holds the includes to this order.

# This does not reach transports, so libusb and libftdi1 stay dynamic, as they are shipped.
if(EPDFLASH_QUICK_START)
    list(PREPEND CMAKE_FIND_LIBRARY_SUFFIXES .a)
endif()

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
# Its time goes to the module and the databases. The loops over pixels and text are in the library above.
target_compile_options(epdflash_engine PRIVATE $<$<CONFIG:Release>:-Og>)
add_subdirectory(sequences)
add_subdirectory(otp)
add_subdirectory(operations)
add_subdirectory(records)
add_subdirectory(reports)
add_subdirectory(station)
