#include "core/station/labels.hpp"

#include <algorithm>
#include <regex>

#include <fmt/core.h>

#include "core/base/bytes.hpp"

namespace epd {
namespace {

// std::regex recurses once a character, of the expression and of the text.
constexpr std::size_t longest_label = 256;
constexpr std::size_t longest_scan = 1024;

bool is_plain(char letter) {
    return low_byte(letter) >= 0x20 && low_byte(letter) < 0x7F;
}

std::regex compile_for_labels(const std::string& text, std::string_view name, std::string_view example) {
    const std::string hint =
        fmt::format("write a regular expression in single quotes, such as '{}'", example);
    if (text.size() > longest_label) {
        throw invalid(fmt::format("{} is longer than {} characters", name, longest_label), hint);
    }
    try {
        return std::regex(text);
    } catch (const std::regex_error& error) {
        throw invalid(fmt::format("{} '{}' is malformed: {}", name, text, error.what()), hint);
    }
}

Error bad_label(const std::string& message, std::string hint) {
    return {Outcome::refused, "bad-label", message, std::move(hint)};
}

}  // namespace

std::string_view unframed(std::string_view scan) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    const auto is_framing = [](char letter) { return low_byte(letter) <= 0x20 || letter == '\x7F'; };
    while (!scan.empty() && (is_framing(scan.front()) || scan.starts_with(byte_order_mark))) {
        scan.remove_prefix(is_framing(scan.front()) ? 1 : byte_order_mark.size());
    }
    while (!scan.empty() && is_framing(scan.back())) {
        scan.remove_suffix(1);
    }
    return scan;
}

LabelRule::LabelRule(const LabelForm& form) : form_(form) {
    if (!form.pattern.empty()) {
        matches_ = [regex = compile_for_labels(form.pattern, "the label pattern", "SN[0-9]{6}")](
                       const std::string& label) { return std::regex_match(label, regex); };
    }
    if (!form.extract.empty()) {
        const std::regex regex = compile_for_labels(form.extract, "label_extract", R"(\x1DS(\w+))");
        if (regex.mark_count() == 0) {
            throw invalid(fmt::format("label_extract '{}' has no group", form.extract),
                          R"(put round brackets about the label, as in '\x1DS(\w+)')");
        }
        extract_ = [regex](const std::string& scan) {
            std::smatch found;
            return std::regex_search(scan, found, regex) ? std::optional{found.str(1)} : std::nullopt;
        };
    }
}

std::string_view LabelRule::scan_ends() const {
    // A 2D code may divide its fields with Tab.
    return extract_ ? "\r\n" : "\r\n\t";
}

LabelRule::Scanned LabelRule::read(const std::string& scan) const {
    std::string label(unframed(scan));
    if (extract_) {
        if (scan.size() > longest_scan) {
            return {label, bad_label(fmt::format("a scan has at most {} characters, not {}", longest_scan,
                                                 scan.size()),
                                     "scan the right barcode")};
        }
        // An expression may name the framing, or be anchored within it.
        auto found = extract_(scan);
        found = found ? found : extract_(label);
        if (!found) {
            return {label, bad_label(fmt::format("the job's label_extract {} finds no label in the scan '{}'",
                                                 form_.extract, label),
                                     "scan the right barcode, or check that the unit belongs to this job")};
        }
        label = unframed(*found);
    }
    return {label, check(label)};
}

std::optional<Error> LabelRule::check(const std::string& label) const {
    if (label.empty() || label.size() > longest_label) {
        return bad_label(fmt::format("a label has 1 to {} characters, not {}", longest_label, label.size()),
                         "scan it again");
    }
    if (form_.goes_into_id && !std::ranges::all_of(label, is_plain)) {
        return bad_label(
            fmt::format("label '{}' has a control or non-ASCII character, which must not go into a user ID",
                        label),
            "switch the input method to plain ASCII and scan it again; for a code with several fields, give "
            "the job a label_extract");
    }
    if (matches_ && !matches_(label)) {
        return bad_label(fmt::format("label '{}' does not match the job's pattern {}", label, form_.pattern),
                         "scan the right barcode, or check that the unit belongs to this job");
    }
    return std::nullopt;
}

}  // namespace epd
