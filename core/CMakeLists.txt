add_library(epdflash_core STATIC bytes.cpp clock.cpp error.cpp sha256.cpp units.cpp)

find_package(OpenSSL REQUIRED COMPONENTS Crypto)
target_link_libraries(epdflash_core PUBLIC epdflash_options PRIVATE OpenSSL::Crypto)

add_subdirectory(chips)
add_subdirectory(image)
add_subdirectory(operations)
add_subdirectory(otp)
add_subdirectory(profile)
add_subdirectory(records)
add_subdirectory(station)
add_subdirectory(text)
add_subdirectory(waveform)
