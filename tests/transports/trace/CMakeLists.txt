epdflash_test(trace SOURCES trace_test.cpp LIBRARIES epdflash_trace)
