#include "tests/support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <stdexcept>

#include "tests/support/skip.hpp"

namespace epd::test {

namespace fs = std::filesystem;

TempDir::TempDir() {
    std::string name = fs::temp_directory_path() / "epdflash-test-XXXXXX";
    if (::mkdtemp(name.data()) == nullptr) {
        throw std::runtime_error("cannot make " + name);
    }
    path_ = name;
}

TempDir::~TempDir() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

fs::path TempDir::write(std::string_view name, std::string_view contents) {
    fs::path file = path_ / name;
    fs::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << contents;
    return file;
}

fs::path TempDir::write(std::string_view name, ByteView contents) {
    return write(name, std::string(contents.begin(), contents.end()));
}

std::string slurp(const fs::path& path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) {
        throw std::runtime_error("cannot read " + path.string());
    }
    // One read for a file that knows its size, and more for one that does not or that grows.
    std::string contents;
    for (std::streamsize room = file.rdbuf()->in_avail() + 1; file; room = 4096) {
        const std::size_t held = contents.size();
        contents.resize(held + static_cast<std::size_t>(room));
        file.read(&contents[held], room);
        contents.resize(held + static_cast<std::size_t>(file.gcount()));
    }
    return contents;
}

Bytes slurp_bytes(const fs::path& path) {
    const std::string contents = slurp(path);
    return {contents.begin(), contents.end()};
}

fs::path source_dir() {
    return EPDFLASH_SOURCE_DIR;
}

std::optional<fs::path> reference_data() {
    const char* name = std::getenv("EPDFLASH_REFERENCE_DATA");
    if (name == nullptr || !fs::is_directory(source_dir() / name / "waveforms")) {
        skip("EPDFLASH_REFERENCE_DATA does not name the reference data");
        return std::nullopt;
    }
    return source_dir() / name;
}

}  // namespace epd::test
