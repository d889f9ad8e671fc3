#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "tests/usb/capture.hpp"

namespace epd::standin {

/// A file descriptor, opened for reading and appending.
class OpenFile {
public:
    explicit OpenFile(const std::filesystem::path& path);
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;
    ~OpenFile();

    void append(std::string_view text) const;
    [[nodiscard]] int descriptor() const { return descriptor_; }

private:
    int descriptor_;
};

/// The files of one channel. Nothing is buffered, because the process may be killed at any moment.
class Logbook {
public:
    explicit Logbook(bench::SiteFiles files);
    Logbook(const Logbook&) = delete;
    Logbook& operator=(const Logbook&) = delete;
    ~Logbook();

    /// Takes the channel for this process; false if another has it.
    [[nodiscard]] bool lock() const;
    void unlock() const;

    void event(Duration at, std::string_view text) const;
    void events(Duration at, const std::vector<std::string>& texts) const;
    /// Each text is written once a process.
    void violation(const std::string& text);

    [[nodiscard]] bench::Capture& capture() const { return *capture_; }
    [[nodiscard]] const bench::SiteFiles& files() const { return files_; }

private:
    bench::SiteFiles files_;
    OpenFile capture_file_{files_.capture};
    OpenFile events_{files_.events};
    bench::Capture* capture_ = nullptr;
    std::set<std::string> reported_;
};

}  // namespace epd::standin
