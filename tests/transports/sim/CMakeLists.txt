add_library(trace_replay STATIC replay.cpp)
target_link_libraries(trace_replay PUBLIC epdflash_sim test_support PRIVATE PkgConfig::stb)

epdflash_test(sim
    SOURCES faults_test.cpp module_test.cpp pins_test.cpp refresh_test.cpp segments_test.cpp state_test.cpp
            strictness_test.cpp rig.cpp
    LIBRARIES trace_replay)
