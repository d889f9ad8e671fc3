find_package(rapidcheck REQUIRED)

epdflash_test(ftdi SOURCES mpsse_test.cpp nine_bit_test.cpp LIBRARIES epdflash_ftdi rapidcheck)
