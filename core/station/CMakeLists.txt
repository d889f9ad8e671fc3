target_sources(epdflash_engine PRIVATE
    admission.cpp answer_desk.cpp dispatcher.cpp run.cpp id_source.cpp job.cpp label_feed.cpp
    labels.cpp presence.cpp socket_adapter.cpp socket_worker.cpp unit_identity.cpp unit_run.cpp
    lists/id_column.cpp lists/id_list.cpp lists/id_screen.cpp
    external/exec.cpp external/exec_answer.cpp external/handler.cpp external/inspection.cpp
    external/job_program.cpp)
