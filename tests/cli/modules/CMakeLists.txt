epdflash_test(modules
    SOURCES adapters_test.cpp burns_test.cpp command_line_test.cpp doctor_test.cpp draw_test.cpp faults_test.cpp
            job_test.cpp lookalikes_test.cpp matrix.cpp matrix_test.cpp measure_test.cpp sequences_test.cpp ssd1607_test.cpp
            ssd1621_test.cpp support.cpp terminal.cpp traffic_test.cpp vpp_test.cpp
    LIBRARIES cli_rig trace_replay)
target_compile_definitions(modules_tests PRIVATE CATCH_CONFIG_ENABLE_PAIR_STRINGMAKER)
