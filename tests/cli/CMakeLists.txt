target_sources(epdflash_tests PRIVATE
    commands/report_test.cpp commands/ws_test.cpp
    manual/desk.cpp manual/manual_test.cpp manual/transcripts_test.cpp
    run/batch_test.cpp run/crash_test.cpp run/ids_test.cpp run/identity_test.cpp run/jobs_test.cpp
    run/labels_test.cpp run/outputs_test.cpp run/programs_test.cpp
    run/line_test.cpp run/outside_test.cpp run/presence_test.cpp run/scans_test.cpp run/serials_test.cpp
    run/reservations_test.cpp run/resume_test.cpp run/true_record_test.cpp run/station.cpp run/supply_test.cpp
    terminal/keyboard_test.cpp terminal/signals_test.cpp passwords_test.cpp typed_values_test.cpp)

add_subdirectory(modules)
add_subdirectory(sweep)
