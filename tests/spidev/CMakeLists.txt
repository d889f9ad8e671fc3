add_library(board_objects OBJECT board.cpp gpio_driver.cpp header.cpp preload.cpp spec.cpp spi_driver.cpp)
target_link_libraries(board_objects PUBLIC usb_plain)
target_compile_options(board_objects PRIVATE -O2)

# board_preload(NAME [files...]) makes a library that puts a program on the board. Of the stand-in libusb it keeps
# only the socket, the logbook and the script.
function(board_preload name)
    set(exports ${PROJECT_SOURCE_DIR}/tests/spidev/exports.map)
    add_library(${name} MODULE ${ARGN})
    target_link_libraries(${name} PRIVATE board_objects usb_standin_objects usb_setup ${CMAKE_DL_LIBS})
    target_link_options(${name} PRIVATE LINKER:--version-script=${exports})
    set_target_properties(${name} PROPERTIES LINK_DEPENDS ${exports})
endfunction()

board_preload(board_standin)
target_compile_definitions(epdflash_tests PRIVATE EPDFLASH_BOARD_STANDIN="$<TARGET_FILE:board_standin>")

target_sources(epdflash_tests PRIVATE spidev_test.cpp)
