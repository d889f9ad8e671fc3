cmake_minimum_required(VERSION 3.21)
project(epdflash VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Programs and diagnoses Solomon Systech e-paper controllers")

option(EPDFLASH_TESTS "Build the tests" OFF)
option(EPDFLASH_FUZZ "Build the libFuzzer targets, and only what they need of the core" OFF)
option(EPDFLASH_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

# What every target of the project is compiled with.
add_library(epdflash_options INTERFACE)
target_include_directories(epdflash_options INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(epdflash_options INTERFACE Threads::Threads fmt::fmt)
target_compile_options(epdflash_options INTERFACE
    -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
    -Wno-missing-field-initializers # designated initialisers leave out defaults on purpose
    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage> # in a unity build GCC takes each source for a header
    $<$<BOOL:${EPDFLASH_WERROR}>:-Werror>)
# On a 32-bit Raspberry Pi, file locks need 64-bit offsets, and the oldest models need a library for 64-bit atomics.
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    target_compile_definitions(epdflash_options INTERFACE _FILE_OFFSET_BITS=64)
    target_link_libraries(epdflash_options INTERFACE atomic)
endif()

add_subdirectory(core)
add_subdirectory(transports)
add_subdirectory(cli)

if(EPDFLASH_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(EPDFLASH_TESTS OR EPDFLASH_FUZZ)
    add_subdirectory(tests/fuzz)
endif()
