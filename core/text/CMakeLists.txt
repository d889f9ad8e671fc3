target_sources(epdflash_basics PRIVATE
    encoding.cpp escapes.cpp files.cpp names.cpp regex.cpp timestamps.cpp toml.cpp toml_screen.cpp
    values.cpp
    forms/cells.cpp forms/declarations.cpp forms/initializer.cpp forms/literals.cpp forms/preprocess.cpp
    forms/source.cpp forms/text_file.cpp forms/tokens.cpp)

# toml++ is compiled from its headers, not linked: toml_document.hpp says why.
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)
target_include_directories(epdflash_basics SYSTEM PRIVATE ${TOMLPLUSPLUS_INCLUDE_DIR})
