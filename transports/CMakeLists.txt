pkg_check_modules(libusb REQUIRED IMPORTED_TARGET GLOBAL libusb-1.0)
pkg_check_modules(libftdi REQUIRED IMPORTED_TARGET libftdi1)

add_library(epdflash_transports STATIC
    usb/adapters.cpp usb/bits.cpp usb/bridge_bus.cpp usb/claim.cpp usb/controls.cpp usb/device.cpp
    usb/errors.cpp usb/framer.cpp usb/parts.cpp usb/reset.cpp usb/selection.cpp usb/sysfs.cpp usb/wiring.cpp
    ftdi/channel.cpp ftdi/ftdi_bus.cpp ftdi/mpsse_bridge.cpp ftdi/mpsse_encoder.cpp ftdi/mpsse_stream.cpp
    ftdi/supply_pins.cpp
    ch341/ch341_bridge.cpp ch341/ch341_bus.cpp ch341/packet_encoder.cpp ch341/packets.cpp ch341/transfers.cpp
    spidev/errors.cpp spidev/gpio_lines.cpp spidev/spi_device.cpp spidev/spidev_bus.cpp
    trace/command_names.cpp trace/log_sink.cpp trace/trace.cpp trace/vcd_encoder.cpp trace/vcd_file.cpp
    trace/vcd_sink.cpp)
target_link_libraries(epdflash_transports PUBLIC epdflash_basics PkgConfig::libusb PRIVATE PkgConfig::libftdi)

add_subdirectory(sim)
