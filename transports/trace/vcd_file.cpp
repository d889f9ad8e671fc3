#include "transports/trace/vcd_file.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace epd::trace {
namespace {

/// A later bus or a second chip can add signals, so the header has room to be written again with all there
/// are.
constexpr std::size_t header_size = 1024;

char code_of(std::size_t signal) {
    return static_cast<char>('a' + signal);
}

}  // namespace

std::size_t VcdFile::declare(std::string_view name, bool level) {
    const auto index =
        static_cast<std::size_t>(std::ranges::find(signals_, name, &Signal::name) - signals_.begin());
    if (index == signals_.size()) {
        signals_.push_back({std::string(name), level, level});
    }
    return index;
}

void VcdFile::set(std::size_t signal, bool level) {
    if (signals_.at(signal).level != level) {
        signals_[signal].level = level;
        stamp();
        changes_ += {level ? '1' : '0', code_of(signal), '\n'};
        needs_end_ = true;
    }
}

void VcdFile::wait_until(Duration time) {
    time_ = std::max(time_, time);
}

void VcdFile::commit() {
    if (!header_written_) {
        out_ << header();
    } else if (signals_in_header_ != signals_.size()) {
        out_.seekp(0) << header();
        out_.seekp(0, std::ios::end);
    }
    header_written_ = true;
    signals_in_header_ = signals_.size();

    // A reader drops a change that no later time follows.
    if (needs_end_) {
        wait(Duration{100});
        stamp();
        needs_end_ = false;
    }
    out_ << changes_;
    changes_.clear();
}

std::string VcdFile::header() const {
    std::string text = "$version epdflash $end\n$timescale 1 ns $end\n$scope module epd $end\n";
    std::string start = "\n$upscope $end\n$enddefinitions $end\n#0\n";
    for (std::size_t index = 0; index < signals_.size(); ++index) {
        text += fmt::format("$var wire 1 {} {} $end\n", code_of(index), signals_[index].name);
        start += fmt::format("{:d}{}\n", signals_[index].initial, code_of(index));
    }
    text.resize(header_size - start.size(), ' ');
    return text + start;
}

void VcdFile::stamp() {
    if (time_ != stamped_) {
        changes_.append("#").append(std::to_string(time_.count())).append("\n");
        stamped_ = time_;
    }
}

}  // namespace epd::trace
