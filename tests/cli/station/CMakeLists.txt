epdflash_test(station SOURCES station.cpp batch_test.cpp crash_test.cpp ids_test.cpp jobs_test.cpp line_test.cpp
              LIBRARIES cli_rig records_support station_core_tests)
