#pragma once

#include <filesystem>
#include <fstream>

namespace epd {

/// `write_file` for more than fits in memory. Until `close`, the old file stays as it was.
class OutputFile {
public:
    explicit OutputFile(const std::filesystem::path& path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    /// Throws once any write has failed.
    [[nodiscard]] std::ostream& stream();
    void close();

private:
    [[noreturn]] void fail() const;

    std::filesystem::path path_;
    /// Empty for a device or a pipe, which is written to directly.
    std::filesystem::path draft_;
    std::ofstream stream_;
};

}  // namespace epd
