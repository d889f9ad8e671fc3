add_library(epdflash_ch341 STATIC ch341_bus.cpp ch341_link.cpp packet_encoder.cpp packets.cpp transfers.cpp)
target_link_libraries(epdflash_ch341 PUBLIC epdflash_usb)
