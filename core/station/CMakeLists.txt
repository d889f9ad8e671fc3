target_sources(epdflash_station PRIVATE
    dispatcher.cpp gang.cpp id_list.cpp id_source.cpp id_template.cpp job.cpp job_services.cpp labels.cpp
    presence.cpp socket_worker.cpp unit_run.cpp)
