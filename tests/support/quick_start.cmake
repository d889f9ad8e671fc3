# The tests start the program thousands of times, and the dynamic loader would take a tenth of their time.
string(APPEND CMAKE_EXE_LINKER_FLAGS " -no-pie")

# libfmt.so would load libstdc++.so all the same, and Debian has no libfmt.a. What fmt.cpp names is fmt 9's.
if(fmt_VERSION MATCHES "^9\\.")
    add_library(fmt_static STATIC ${CMAKE_CURRENT_LIST_DIR}/fmt.cpp)
    target_include_directories(fmt_static SYSTEM PUBLIC $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
    target_compile_options(fmt_static PRIVATE -O1 -fPIC -ffunction-sections)
    target_link_libraries(epdflash_options INTERFACE fmt_static)
    target_link_options(epdflash_options INTERFACE -static-libstdc++ -static-libgcc LINKER:--exclude-libs,ALL)
else()
    target_link_libraries(epdflash_options INTERFACE fmt::fmt)
endif()
