epdflash_test(text SOURCES files_test.cpp toml_test.cpp values_test.cpp)
