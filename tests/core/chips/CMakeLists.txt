epdflash_test(chips SOURCES chip_test.cpp)
