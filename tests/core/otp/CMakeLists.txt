epdflash_test(otp SOURCES plan_test.cpp)
