target_sources(epdflash_tests PRIVATE
    system/mounts_test.cpp system/output_file_test.cpp
    text/files_test.cpp text/names_test.cpp text/regex_test.cpp text/toml_test.cpp text/values_test.cpp
    cause_test.cpp chips/chip_test.cpp
    image/c_array_test.cpp image/formats_test.cpp image/picture_test.cpp image/png_test.cpp
    waveform/analysis_test.cpp waveform/arrays_test.cpp waveform/bank_test.cpp waveform/drive_test.cpp
    waveform/drivers_test.cpp waveform/dumps_test.cpp waveform/modes_test.cpp waveform/round_trip_test.cpp
    profile/fixture_test.cpp profile/panel_test.cpp
    otp/id_template_test.cpp otp/plan_test.cpp
    records/ledger/ledger_test.cpp records/ledger/sharing_test.cpp
    records/postgres/leases_test.cpp records/postgres/server_test.cpp records/postgres/uploads_test.cpp
    reports/report_test.cpp reports/trend_test.cpp
    station/handler_test.cpp station/id_list_test.cpp station/id_source_test.cpp
    station/shifts/floor.cpp station/shifts/model.cpp station/shifts/shift.cpp station/shifts/shifts_test.cpp)
target_link_libraries(epdflash_tests PRIVATE rapidcheck PkgConfig::pugixml PkgConfig::sqlite ZLIB::ZLIB)
