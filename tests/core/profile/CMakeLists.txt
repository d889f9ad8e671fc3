epdflash_test(profile SOURCES fixture_test.cpp panel_test.cpp)
