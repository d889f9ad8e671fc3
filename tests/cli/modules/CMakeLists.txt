epdflash_test(modules SOURCES job_test.cpp LIBRARIES cli_rig)
