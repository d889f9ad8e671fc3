#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/profile/panel.hpp"
#include "core/text/toml.hpp"

namespace epd {

/// A profile and those that it extends.
class ProfileLayers {
public:
    ProfileLayers(InputFiles& files, std::string_view name_or_file, const Path& base);

    /// The profile that was asked for comes last.
    [[nodiscard]] std::span<const TomlTable> all() const { return layers_; }
    /// The last layer that has `key`; the last of all if none has.
    [[nodiscard]] const TomlTable& at(std::string_view key) const;
    /// The last layer that has either key.
    [[nodiscard]] const TomlTable& at(std::string_view key, std::string_view other) const;
    [[nodiscard]] bool has(std::string_view key) const { return at(key).has(key); }

    /// A TomlTable getter on the layer that has `key`: `layers.get(&TomlTable::flag, "lock")`.
    template <typename Getter, typename... Arguments>
    [[nodiscard]] auto get(Getter getter, std::string_view key, const Arguments&... arguments) const {
        return (at(key).*getter)(key, arguments...);
    }
    /// `fallback` where no layer has `key`.
    [[nodiscard]] int number(std::string_view key, int min, int max, int fallback) const;

    /// An invalid-input Error at the line that sets `key`.
    [[nodiscard]] Error error(std::string_view key, const std::string& message, std::string hint) const;
    /// For two keys that disagree: at whichever was set in the later layer, and at `key` if both were.
    [[nodiscard]] Error conflict(std::string_view key, std::string_view other, const std::string& message,
                                 std::string hint) const;

private:
    std::vector<TomlTable> layers_;
};

/// What only one family of chips has. `panel` already has its chip and size.
[[nodiscard]] std::vector<std::string_view> pixel_keys();
void read_pixel_settings(InputFiles& files, const ProfileLayers& layers, Panel& panel);
/// Warns of each setting that the chip's command table does not allow.
void warn_of_command_limits(const InputFiles& files, const ProfileLayers& layers, const Panel& panel);

[[nodiscard]] std::vector<std::string_view> segment_keys();
[[nodiscard]] SegmentSettings read_segment_settings(const ProfileLayers& layers, int segments);

}  // namespace epd
