#pragma once

#include <optional>
#include <ostream>
#include <streambuf>
#include <string>
#include <string_view>

#include "core/base/interruption.hpp"
#include "core/system/descriptor.hpp"
#include "core/system/filesystem.hpp"

// Writing to what may be a pipe or a terminal. Its reader is waited for, but only until the process is asked
// to stop.

namespace epd {

/// Once `interruption` is requested, a reader that takes nothing for half a second is given up. It must last
/// as long as the process.
void stop_waiting_for_readers_on(const Interruption& interruption);

/// Writes what there is room for now. As write(2), with EAGAIN for no room even on a descriptor that blocks.
[[nodiscard]] std::ptrdiff_t write_without_waiting(int descriptor, std::string_view text);

/// Returns an errno value, or 0. EPIPE means that the reader has gone, and ECANCELED that it was given up.
[[nodiscard]] int write_whole(int descriptor, std::string_view text);

/// The descriptor of this process that a name such as /dev/stdout stands for.
[[nodiscard]] std::optional<int> descriptor_named(const Path& path);

/// Opens a file with these flags of open(2), without waiting for a FIFO's reader. For /dev/stdout and the
/// like it shares that descriptor, so that neither writes over the other. If it fails, `errno` says why.
[[nodiscard]] Descriptor open_to_write(const Path& path, int flags);

/// A file that is written in place. After a failure nothing more is written.
class OutputStream : public std::ostream {
public:
    OutputStream() : std::ostream(nullptr) { rdbuf(&buffer_); }

    /// Empties or makes the file, or waits for a FIFO's reader.
    void open(const Path& path);
    void close();
    /// The errno value of the first failure, or 0.
    [[nodiscard]] int failure() const { return buffer_.failure; }

private:
    struct Buffer final : std::streambuf {
        Descriptor file;
        std::string pending;
        int failure = 0;

        std::streamsize xsputn(const char* text, std::streamsize size) override;
        int_type overflow(int_type letter) override;
        int sync() override;
        pos_type seekoff(off_type offset, seekdir from, openmode mode) override;
        pos_type seekpos(pos_type position, openmode mode) override { return seekoff(position, beg, mode); }
    };

    Buffer buffer_;
};

}  // namespace epd
