#pragma once

#include <ostream>
#include <string_view>

#include "core/system/descriptor.hpp"
#include "core/system/filesystem.hpp"
#include "core/system/writing.hpp"

namespace epd {

/// Throws an invalid-input Error if an OutputFile could not be written there. Changes nothing.
void check_writable(const Path& path);

/// Replaces a file whole or not at all: until `close`, the old one stays as it was. A device or a pipe is
/// written to directly. What `check_writable` cannot foresee, such as a full disk, is a station Error.
class OutputFile {
public:
    explicit OutputFile(const Path& path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    /// Throws once any write has failed.
    [[nodiscard]] std::ostream& stream();
    void close();

private:
    [[noreturn]] void fail() const;

    Path name_;
    Path target_;
    /// Empty and closed where the target is written to directly.
    Path draft_;
    Descriptor descriptor_;
    OutputStream stream_;
};

void write_file(const Path& path, ByteView contents);
void write_file(const Path& path, std::string_view contents);

}  // namespace epd
