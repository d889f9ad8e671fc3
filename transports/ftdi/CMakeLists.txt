pkg_check_modules(libftdi REQUIRED IMPORTED_TARGET libftdi1)

add_library(epdflash_ftdi STATIC channel.cpp ftdi_bus.cpp mpsse_encoder.cpp mpsse_link.cpp mpsse_stream.cpp)
target_link_libraries(epdflash_ftdi PUBLIC epdflash_usb PRIVATE PkgConfig::libftdi)
