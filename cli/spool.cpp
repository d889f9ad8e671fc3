#include "cli/spool.hpp"

#include <algorithm>

#include <unistd.h>

namespace epd::cli {
namespace {

constexpr std::size_t piece_size = std::size_t{256} * 1024;

}  // namespace

void Spool::add(std::string_view text) {
    held_ += text;
    if (held_.size() < piece_size) {
        return;
    }
    if (!file_) {
        file_.reset(std::tmpfile());
    }
    // What the disk does not take stays in memory.
    const ssize_t written =
        file_ ? ::pwrite(::fileno(file_.get()), held_.data(), held_.size(), static_cast<off_t>(spilled_)) : 0;
    if (written > 0) {
        spilled_ += static_cast<std::size_t>(written);
        held_.erase(0, static_cast<std::size_t>(written));
    }
}

void Spool::replay(const std::function<void(std::string_view)>& take) const {
    std::string piece(std::min(piece_size, spilled_), '\0');
    for (std::size_t at = 0; at < spilled_;) {
        const ssize_t got =
            ::pread(::fileno(file_.get()), piece.data(), piece.size(), static_cast<off_t>(at));
        if (got <= 0) {
            break;
        }
        take({piece.data(), static_cast<std::size_t>(got)});
        at += static_cast<std::size_t>(got);
    }
    take(held_);
}

}  // namespace epd::cli
