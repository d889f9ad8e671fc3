target_sources(epdflash_core PRIVATE
    dispatcher.cpp gang.cpp id_source.cpp id_template.cpp job.cpp labels.cpp unit_run.cpp)
