#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace epd {

/// Notes or warnings about the sets of an image. What holds for several sets is said once.
class SetRemarks {
public:
    void add(std::size_t set, const std::vector<std::string>& texts) {
        for (const std::string& text : texts) {
            auto found = std::ranges::find(remarks_, text, &Remark::text);
            if (found == remarks_.end()) {
                found = remarks_.insert(found, {text, {}});
            }
            found->sets.push_back(set);
        }
    }

    /// "sets 0, 2: text", in the order first added.
    [[nodiscard]] std::vector<std::string> lines() const {
        std::vector<std::string> lines;
        for (const Remark& remark : remarks_) {
            std::string line = remark.sets.size() == 1 ? "set" : "sets";
            for (const std::size_t set : remark.sets) {
                line.append(set == remark.sets.front() ? " " : ", ").append(std::to_string(set));
            }
            lines.push_back(line.append(": ").append(remark.text));
        }
        return lines;
    }

private:
    struct Remark {
        std::string text;
        std::vector<std::size_t> sets;
    };

    std::vector<Remark> remarks_;
};

}  // namespace epd
