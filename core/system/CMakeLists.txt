target_sources(epdflash_basics PRIVATE
    calendar.cpp charset.cpp console.cpp descriptor.cpp file_identity.cpp filesystem.cpp
    library.cpp line_outlet.cpp
    lock_file.cpp mounts.cpp output_file.cpp output_guard.cpp program.cpp program_file.cpp signals.cpp
    writing.cpp)

target_link_libraries(epdflash_basics PRIVATE ${CMAKE_DL_LIBS})
