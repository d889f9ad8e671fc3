# Commands to pin changes. It needs no USB, so that traces can use it too.
add_library(epdflash_framing STATIC bits.cpp controls.cpp framer.cpp wiring.cpp)
target_link_libraries(epdflash_framing PUBLIC epdflash_core)

pkg_check_modules(libusb REQUIRED IMPORTED_TARGET libusb-1.0)
add_library(epdflash_usb STATIC adapters.cpp device.cpp errors.cpp link_bus.cpp parts.cpp selection.cpp)
target_link_libraries(epdflash_usb PUBLIC epdflash_framing PkgConfig::libusb)
