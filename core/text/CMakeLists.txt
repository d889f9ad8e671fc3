target_sources(epdflash_basics PRIVATE
    ecmascript.cpp encoding.cpp escapes.cpp files.cpp names.cpp regex.cpp time_zone.cpp timestamps.cpp
    toml.cpp toml_screen.cpp values.cpp
    parsers/cells.cpp parsers/declarations.cpp parsers/initializer.cpp parsers/literals.cpp parsers/preprocess.cpp
    parsers/source.cpp parsers/text_file.cpp parsers/tokens.cpp)

pkg_check_modules(pcre2 REQUIRED IMPORTED_TARGET GLOBAL libpcre2-8)
target_link_libraries(epdflash_basics PRIVATE PkgConfig::pcre2)

# toml++ is compiled from its headers, not linked: toml_document.hpp says why.
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)
target_include_directories(epdflash_basics SYSTEM PRIVATE ${TOMLPLUSPLUS_INCLUDE_DIR})
