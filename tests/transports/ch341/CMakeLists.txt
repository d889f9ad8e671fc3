epdflash_test(ch341 SOURCES packets_test.cpp LIBRARIES epdflash_ch341)
