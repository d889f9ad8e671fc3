epdflash_test(image SOURCES formats_test.cpp picture_test.cpp)
