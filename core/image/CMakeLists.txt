target_sources(epdflash_basics PRIVATE
    bmp.cpp decode.cpp exif.cpp inks.cpp jpeg.cpp load.cpp patterns.cpp pbm.cpp png.cpp raster.cpp)

# Unlike stb_image, these two notice a damaged or truncated file.
find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
target_link_libraries(epdflash_basics PRIVATE JPEG::JPEG PNG::PNG)
