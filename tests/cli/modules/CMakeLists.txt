target_sources(epdflash_tests PRIVATE
    adapters_test.cpp burns_test.cpp command_line_test.cpp doctor_test.cpp doubtful_files_test.cpp draw_test.cpp
    faults_test.cpp
    job_test.cpp lookalikes_test.cpp matrix.cpp matrix_test.cpp measure_test.cpp sequences_test.cpp
    support.cpp terminal.cpp traffic_test.cpp tools_test.cpp vpp_test.cpp
    chips/command_tables_test.cpp chips/pair_test.cpp chips/wrong_chip_test.cpp
    chips/ssd1607_test.cpp chips/ssd1621_test.cpp chips/successors_test.cpp
    modes/mode_burn_test.cpp modes/mode_choice_test.cpp modes/mode_job_test.cpp
    silicon/habits_test.cpp
    silicon/refresh_test.cpp silicon/set_vcom_test.cpp silicon/traits_test.cpp silicon/verification_test.cpp)

add_library(usb_empty_reads MODULE empty_reads.cpp)
target_link_libraries(usb_empty_reads PRIVATE usb_plain ${CMAKE_DL_LIBS})
target_include_directories(usb_empty_reads SYSTEM PRIVATE ${libusb_INCLUDE_DIRS})
target_compile_definitions(epdflash_tests PRIVATE EPDFLASH_EMPTY_READS="$<TARGET_FILE:usb_empty_reads>")

target_compile_definitions(epdflash_tests PRIVATE EPDFLASH_USBFS="$<TARGET_FILE:usb_usbfs>")
