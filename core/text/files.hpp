#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/system/filesystem.hpp"

namespace epd {

inline constexpr std::size_t max_text_size = std::size_t{4} << 20U;
inline constexpr std::size_t max_picture_size = std::size_t{64} << 20U;
inline constexpr std::size_t max_nesting = 32;

/// Reads the files that users bring and remembers them, so that a job's checksum covers all it used.
/// Every failure is an invalid-input Error that names the file.
class InputFiles {
public:
    struct Entry {
        Path path;
        /// Shared by the entries of a file that was read once and used again.
        std::shared_ptr<const Bytes> contents;
    };
    using Warn = std::function<void(const std::string&)>;
    using Use = std::function<void(const Path&)>;

    InputFiles() = default;
    /// `warn` is told of what is doubtful in a file, and yet no reason to refuse it.
    /// `use` is told of each file before it is read, and may refuse it.
    explicit InputFiles(Warn warn, Use use = {}) : warn_(std::move(warn)), use_(std::move(use)) {}

    /// See `read_file`.
    [[nodiscard]] Bytes read(const Path& path, std::size_t limit = max_text_size);
    /// `read`, then `decode_text`.
    [[nodiscard]] std::string read_text(const Path& path);
    /// Counts the entry with this index once more, as reading its file again would.
    void use_again(std::size_t index) { entries_.push_back(Entry(entries_.at(index))); }
    void warn(const std::string& warning) const;
    /// Adds a file that is built into the program.
    void note(const Path& name, std::string_view contents);

    /// For a file that is used without being read, and is no part of a checksum.
    void note_use(const Path& path) const;

    /// In the order read.
    [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

private:
    Warn warn_;
    Use use_;
    std::vector<Entry> entries_;
};

/// UTF-8 with LF line ends and no BOM, from UTF-8, UTF-16, GBK or Windows-1252 with any line ends.
/// Bytes that are none of these still give valid UTF-8, for the parser to refuse with a line.
[[nodiscard]] std::string decode_text(ByteView bytes);
/// Whether `decode_text` has to guess what the bytes beyond ASCII stand for.
[[nodiscard]] bool encoding_is_guessed(ByteView bytes);

/// Refuses a spreadsheet that was saved in its own format.
void refuse_workbook(const Path& path, ByteView contents);

/// A path as one file names another: relative to `folder`, and with Windows backslashes if only that finds
/// it.
[[nodiscard]] Path resolve_path(const Path& folder, std::string_view written);

}  // namespace epd
