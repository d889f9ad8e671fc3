epdflash_test(manual SOURCES desk.cpp manual_test.cpp transcripts_test.cpp LIBRARIES cli_rig records_support)
