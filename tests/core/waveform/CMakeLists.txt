find_package(rapidcheck REQUIRED)
pkg_check_modules(pugixml REQUIRED IMPORTED_TARGET pugixml)

epdflash_test(waveform
    SOURCES analysis_test.cpp arrays_test.cpp bank_test.cpp drive_test.cpp dumps_test.cpp round_trip_test.cpp
    LIBRARIES rapidcheck PkgConfig::pugixml)
