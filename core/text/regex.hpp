#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace epd {

/// A user's regular expression over bytes, in ECMAScript's syntax. Any thread may use it. A match that would
/// take too long is given up, with a refused Error.
class Regex {
public:
    /// A bad expression is an invalid-input Error, which calls it `name` and offers `example`.
    Regex(std::string text, std::string_view name, std::string_view example);

    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] bool has_group() const;
    /// The whole of `text`.
    [[nodiscard]] bool matches(std::string_view text) const;
    /// The first group of the first match anywhere in `text`, as a part of `text`.
    [[nodiscard]] std::optional<std::string_view> extract(std::string_view text) const;

private:
    class Compiled;

    [[nodiscard]] std::optional<std::string_view> run(const Compiled& code, std::string_view text) const;

    std::string text_;
    std::string name_;
    std::shared_ptr<const Compiled> whole_;
    std::shared_ptr<const Compiled> anywhere_;
};

}  // namespace epd
