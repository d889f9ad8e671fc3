#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/base/clock.hpp"

namespace epd {

/// A user ID with places for the serial, the date and the scanned label: "L7{serial:06}". docs/jobs.md lists
/// the forms. A malformed template is an invalid-input Error.
class IdTemplate {
public:
    /// With `hex`, what the template gives is read as hex digits rather than burned as text.
    IdTemplate(std::string_view text, bool hex);

    /// The first place in `text` that a template would fill in, or a slip for one, with its braces.
    [[nodiscard]] static std::optional<std::string_view> find_place(std::string_view text);

    [[nodiscard]] bool is_hex() const { return hex_; }
    [[nodiscard]] bool uses_serial() const { return uses(Kind::serial); }
    [[nodiscard]] bool uses_label() const { return uses(Kind::label); }
    [[nodiscard]] bool uses_date() const { return uses(Kind::date) || uses(Kind::local_date); }
    [[nodiscard]] bool is_constant() const { return !uses_serial() && !uses_label() && !uses_date(); }

    /// Ten bytes. What does not fit is an invalid-input Error.
    [[nodiscard]] Bytes expand(std::int64_t serial, std::string_view label, UtcTime now) const;
    /// What it gives, of any length.
    [[nodiscard]] std::string text_for(std::int64_t serial, std::string_view label, UtcTime now) const;
    /// Whether it gives an ID with the shortest serial and label.
    [[nodiscard]] bool can_fit() const;
    /// Whether it gives `id` for this label, with some serial and date.
    [[nodiscard]] bool matches(ByteView id, std::string_view label) const;

private:
    enum class Kind { text, serial, date, local_date, label };
    struct Piece {
        Kind kind = Kind::text;
        /// The text itself, or a date's format.
        std::string text;
        /// A serial's least digits, or how many of a label's last characters to take; 0 for no rule.
        std::size_t width = 0;
        bool hex = false;
    };

    [[nodiscard]] static Piece parse_place(std::string_view place);
    [[nodiscard]] static std::string text_of(const Piece& piece, std::int64_t serial, std::string_view label,
                                             UtcTime now);
    /// How much of the start of `text` the piece could have given.
    [[nodiscard]] std::vector<std::size_t> lengths_of(const Piece& piece, std::string_view text,
                                                      std::string_view label) const;
    [[nodiscard]] bool uses(Kind kind) const;

    std::vector<Piece> pieces_;
    bool hex_;
};

}  // namespace epd
