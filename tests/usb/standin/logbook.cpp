#include "tests/usb/standin/logbook.hpp"

#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>

namespace epd::standin {
namespace {

constexpr std::size_t most_violations = 100;

void require(bool done, const std::string& what) {
    if (!done) {
        throw std::system_error(errno, std::generic_category(), what);
    }
}

}  // namespace

OpenFile::OpenFile(const std::filesystem::path& path) {
    std::filesystem::create_directories(path.parent_path());
    descriptor_ = ::open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    require(descriptor_ >= 0, path.string());
}

OpenFile::~OpenFile() {
    ::close(descriptor_);
}

void OpenFile::append(std::string_view text) const {
    // A test of a full disk may refuse this write too, and the adapter must work on.
    [[maybe_unused]] const auto written = ::write(descriptor_, text.data(), text.size());
}

Logbook::Logbook(bench::SiteFiles files) : files_(std::move(files)) {
    require(::ftruncate(capture_file_.descriptor(), sizeof(bench::Capture)) == 0, files_.capture.string());
    void* const memory = ::mmap(nullptr, sizeof(bench::Capture), PROT_READ | PROT_WRITE, MAP_SHARED,
                                capture_file_.descriptor(), 0);
    require(memory != MAP_FAILED, files_.capture.string());
    capture_ = static_cast<bench::Capture*>(memory);
}

Logbook::~Logbook() {
    ::munmap(capture_, sizeof(bench::Capture));
}

bool Logbook::lock() const {
    return ::flock(capture_file_.descriptor(), LOCK_EX | LOCK_NB) == 0;
}

void Logbook::unlock() const {
    ::flock(capture_file_.descriptor(), LOCK_UN);
}

void Logbook::event(Duration at, std::string_view text) const {
    events(at, {std::string(text)});
}

void Logbook::events(Duration at, const std::vector<std::string>& texts) const {
    std::string lines;
    for (const std::string& text : texts) {
        lines += fmt::format("{} {}\n", at.count(), text);
    }
    if (!lines.empty()) {
        events_.append(lines);
    }
}

void Logbook::violation(const std::string& text) {
    if (reported_.size() < most_violations && reported_.insert(text).second) {
        OpenFile(files_.violations).append(text + "\n");
    }
}

}  // namespace epd::standin
