epdflash_test(manual SOURCES manual_test.cpp LIBRARIES cli_rig records_support)
