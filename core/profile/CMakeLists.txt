target_sources(epdflash_basics PRIVATE
    board.cpp command_limits.cpp fixture.cpp instruction.cpp panel.cpp pins.cpp pixel_settings.cpp profile_layers.cpp
    segment_settings.cpp
    setup.cpp shipped.cpp sockets.cpp ${CMAKE_CURRENT_BINARY_DIR}/shipped_files.cpp)

# The shipped profiles and fixtures are built into the program, so that their names work from any folder.
foreach(folder profiles fixtures)
    file(GLOB paths CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.toml)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
    list(TRANSFORM paths REPLACE "^.*/(.*)\\.toml$" "\\1" OUTPUT_VARIABLE names)
    list(SORT names)
    set(${folder} "")
    foreach(name IN LISTS names)
        file(READ ${PROJECT_SOURCE_DIR}/${folder}/${name}.toml text)
        string(APPEND ${folder} "        {\"${name}\", R\"toml(${text})toml\"},\n")
    endforeach()
endforeach()
configure_file(shipped_files.cpp.in shipped_files.cpp @ONLY)
