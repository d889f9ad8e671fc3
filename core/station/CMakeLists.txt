target_sources(epdflash_engine PRIVATE
    admission.cpp answer_desk.cpp dispatcher.cpp gang.cpp id_source.cpp job.cpp label_feed.cpp
    labels.cpp presence.cpp socket_adapter.cpp socket_worker.cpp unit_identity.cpp unit_run.cpp
    lists/id_column.cpp lists/id_list.cpp lists/id_screen.cpp
    outside/exec.cpp outside/exec_answer.cpp outside/handler.cpp outside/inspection.cpp
    outside/job_program.cpp)
