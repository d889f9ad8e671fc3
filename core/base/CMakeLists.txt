target_sources(epdflash_basics PRIVATE
    bytes.cpp cause.cpp clock.cpp error.cpp passwords.cpp quantities.cpp sha256.cpp)

# For SHA-256. Loading OpenSSL instead would add to the start of every command.
pkg_check_modules(libmd REQUIRED IMPORTED_TARGET GLOBAL libmd)
target_link_libraries(epdflash_basics PRIVATE PkgConfig::libmd)
