#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "core/waveform/image.hpp"

namespace epd {

/// Notes or warnings about the sets of an image. What holds for several sets is said once.
class SetRemarks {
public:
    void add(std::size_t set, const std::vector<std::string>& texts) {
        for (const std::string& text : texts) {
            auto found = std::ranges::find(remarks_, text, &Remark::text);
            if (found == remarks_.end()) {
                found = remarks_.insert(found, {text});
            }
            found->sets |= bit_of_set(set);
        }
    }

    /// "sets 0, 2: text", in the order first added.
    [[nodiscard]] std::vector<std::string> lines() const {
        std::vector<std::string> lines;
        lines.reserve(remarks_.size());
        for (const Remark& remark : remarks_) {
            lines.push_back(name_sets(remark.sets) + ": " + remark.text);
        }
        return lines;
    }

private:
    struct Remark {
        std::string text;
        SetBits sets = 0;
    };

    std::vector<Remark> remarks_;
};

}  // namespace epd
