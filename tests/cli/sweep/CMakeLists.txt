add_library(sweep_branching OBJECT branch_off.cpp branching.cpp)
target_link_libraries(sweep_branching PRIVATE usb_plain)

# The stand-in libusb with a branch point at each transfer, and the preload that reaches it.
add_library(sweep_standin SHARED usb_point.cpp)
target_link_libraries(sweep_standin PRIVATE sweep_branching usb_standin_objects usb_setup)
target_include_directories(sweep_standin SYSTEM PRIVATE ${libusb_INCLUDE_DIRS})
# A channel takes its injections when it is made, and a branch has to give it one later.
target_compile_options(sweep_standin PRIVATE -fno-access-control)
target_link_options(sweep_standin PRIVATE
    LINKER:--version-script=${PROJECT_SOURCE_DIR}/tests/usb/standin/exports.map)
set_target_properties(sweep_standin PROPERTIES
    OUTPUT_NAME usb-1.0 SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/lib)

add_library(sweep_tap MODULE tap.cpp)
target_link_libraries(sweep_tap PRIVATE usb_plain sweep_standin ${CMAKE_DL_LIBS})
target_include_directories(sweep_tap SYSTEM PRIVATE ${libusb_INCLUDE_DIRS})

board_preload(sweep_board board_point.cpp)
target_link_libraries(sweep_board PRIVATE sweep_branching)

target_sources(epdflash_tests PRIVATE
    aimed_test.cpp ending.cpp invariants.cpp scenario.cpp selection.cpp sweep_test.cpp trunk.cpp)
target_compile_definitions(epdflash_tests PRIVATE
    EPDFLASH_SWEEP_STANDIN_FOLDER="$<TARGET_FILE_DIR:sweep_standin>" EPDFLASH_SWEEP_TAP="$<TARGET_FILE:sweep_tap>"
    EPDFLASH_SWEEP_BOARD="$<TARGET_FILE:sweep_board>")
