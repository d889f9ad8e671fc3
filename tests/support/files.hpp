#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/bytes.hpp"

namespace epd::test {

/// A fresh folder, removed with everything in it.
class TempDir {
public:
    TempDir();
    TempDir(const TempDir&) = delete;
    TempDir& operator=(const TempDir&) = delete;
    ~TempDir();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] std::filesystem::path operator/(const std::filesystem::path& name) const {
        return path_ / name;
    }

    /// Writes a file, making its folders, and returns its path.
    std::filesystem::path write(std::string_view name, std::string_view contents);
    std::filesystem::path write(std::string_view name, ByteView contents);

private:
    std::filesystem::path path_;
};

[[nodiscard]] std::string slurp(const std::filesystem::path& path);
[[nodiscard]] Bytes slurp_bytes(const std::filesystem::path& path);

/// The top of the checkout.
[[nodiscard]] std::filesystem::path source_dir();

/// The folder that EPDFLASH_REFERENCE_DATA names, relative to the checkout. Without it the test is skipped,
/// and should return.
[[nodiscard]] std::optional<std::filesystem::path> reference_data();

}  // namespace epd::test
