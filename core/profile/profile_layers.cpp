#include "core/profile/profile_layers.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/profile/shipped.hpp"

namespace epd {

ProfileLayers::ProfileLayers(InputFiles& files, std::string_view name_or_file, const Path& base)
    : layers_{shipped_profiles().open(files, name_or_file, base)} {
    while (const auto parent = layers_.back().text("extends")) {
        const TomlTable child = layers_.back();
        if (layers_.size() > max_nesting) {
            throw child.error("extends",
                              fmt::format("'extends' goes in a circle, or more than {} deep", max_nesting),
                              "end the chain at a profile that names its chip");
        }
        layers_.push_back(child.located("extends", [&] {
            return shipped_profiles().open(files, *parent, child.origin().parent_path());
        }));
    }
    std::reverse(layers_.begin(), layers_.end());
}

const TomlTable& ProfileLayers::at(std::string_view key) const {
    return at(key, key);
}

const TomlTable& ProfileLayers::at(std::string_view key, std::string_view other) const {
    const auto found = std::find_if(layers_.rbegin(), layers_.rend(), [&](const TomlTable& layer) {
        return layer.has(key) || layer.has(other);
    });
    return found == layers_.rend() ? layers_.back() : *found;
}

int ProfileLayers::number(std::string_view key, int min, int max, int fallback) const {
    return static_cast<int>(at(key).integer(key, min, max).value_or(fallback));
}

Error ProfileLayers::error(std::string_view key, const std::string& message, std::string hint) const {
    return conflict(key, key, message, std::move(hint));
}

Error ProfileLayers::conflict(std::string_view key, std::string_view other, const std::string& message,
                              std::string hint) const {
    const TomlTable& layer = at(key, other);
    return layer.error(layer.has(key) ? key : other, message, std::move(hint));
}

}  // namespace epd
