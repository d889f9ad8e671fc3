#include "transports/sim/glass.hpp"

#include <algorithm>
#include <string>

#include "core/image/write_png.hpp"

namespace epd::sim {
namespace {

constexpr std::string_view ink_file = "panel.bin";
constexpr std::string_view picture_file = "panel.png";

/// Segments have no shape here, so each is a box in a grid: filled when on.
Picture boxes(const Picture& segments) {
    constexpr int per_row = 16;
    constexpr int pitch = 20;
    constexpr int margin = 2;
    Picture grid(per_row * pitch, (segments.width() + per_row - 1) / per_row * pitch);
    for (int segment = 0; segment < segments.width(); ++segment) {
        for (int y = margin; y < pitch - margin; ++y) {
            for (int x = margin; x < pitch - margin; ++x) {
                const bool edge = std::min(x, y) == margin || std::max(x, y) == pitch - margin - 1;
                grid.set(segment % per_row * pitch + x, segment / per_row * pitch + y,
                         edge ? Ink::black : segments.at(segment, 0));
            }
        }
    }
    return grid;
}

}  // namespace

Glass::Glass(const ModuleSpec& spec, const Facts& facts, const StateFolder& folder)
    : folder_(&folder),
      segments_(facts.is(Generation::segment)),
      wiring_(spec.wiring),
      gates_(facts.gates),
      offset_(spec.source_offset),
      first_width_(spec.first_width > 0 ? spec.first_width : facts.sources - offset_),
      canvas_(spec.glass) {
    const int widest = spec.chips == 1 ? facts.sources - offset_ : first_width_ + facts.sources - offset_;
    if (canvas_.width == 0) {
        canvas_.width = widest;
        canvas_.height = facts.gates;
    }
    fits_ = canvas_.width <= widest && canvas_.height <= facts.gates;
    if (spec.chips == 1 || first_width_ > canvas_.width) {
        first_width_ = canvas_.width;
    }
}

int Glass::gate_of(int y) const {
    const int line = wiring_.gate_offset + (wiring_.gates_reversed ? canvas_.height - 1 - y : y);
    return wiring_.gates_split ? line % (gates_ / 2) * 2 + line / (gates_ / 2) : line;
}

int Glass::source_of(int chip, int x) const {
    const int start = chip == 0 ? 0 : first_width_ - wiring_.overlap;
    const int whole_bytes = (canvas_.width - start + 7) / 8 * 8;
    return offset_ + (chip != 0 && wiring_.second_reversed ? whole_bytes - 1 - (x - start) : x - start);
}

void Glass::refresh(int chip, const Drive& drive) {
    if (!folder_->used()) {
        return;
    }
    if (!picture_) {
        load();
    }
    // The sources of the overlap are taken to be left open, half on each chip.
    const int seam = first_width_ - wiring_.overlap / 2;
    const int left = chip == 0 ? 0 : seam;
    const int right = chip == 0 ? seam : canvas_.width;
    for (int y = 0; y < canvas_.height; ++y) {
        for (int x = left; x < right; ++x) {
            if (const auto ink = drive(source_of(chip, x), gate_of(y))) {
                picture_->set(x, y, *ink);
            }
        }
    }
    save();
}

void Glass::replace() {
    if (folder_->used()) {
        picture_.emplace(canvas_.width, canvas_.height);
        folder_->write(ink_file, ByteView{});
    }
}

void Glass::load() {
    picture_.emplace(canvas_.width, canvas_.height);
    const Bytes inks = folder_->read(ink_file, max_text_size);
    // Another size means another panel was simulated here, and this one starts white.
    if (std::ssize(inks) != std::ptrdiff_t{canvas_.width} * canvas_.height) {
        return;
    }
    auto next = inks.begin();
    for (int y = 0; y < canvas_.height; ++y) {
        for (int x = 0; x < canvas_.width; ++x) {
            const Ink ink = std::min(static_cast<Ink>(*next++), Ink::dark);
            picture_->set(x, y, ink == Ink::accent && !has_accent() ? Ink::black : ink);
        }
    }
}

void Glass::save() const {
    Bytes inks(picture_->pixels().size());
    std::ranges::transform(picture_->pixels(), inks.begin(),
                           [](Ink ink) { return static_cast<std::uint8_t>(ink); });
    folder_->write(ink_file, inks);
    if (segments_) {
        save_segments();
    } else {
        folder_->write(picture_file, to_png(*picture_, canvas_.colours));
    }
}

void Glass::save_segments() const {
    std::string list;
    for (int segment = 0; segment < canvas_.width; ++segment) {
        if (picture_->at(segment, 0) == Ink::black) {
            list += (list.empty() ? "" : ",") + std::to_string(segment);
        }
    }
    folder_->write("segments.txt", list + '\n');
    folder_->write(picture_file, to_png(boxes(*picture_), Colours::black_white));
}

}  // namespace epd::sim
