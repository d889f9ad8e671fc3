#include "core/station/labels.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/base/bytes.hpp"
#include "core/text/escapes.hpp"

namespace epd {
namespace {

constexpr std::size_t longest_label = 256;
constexpr std::size_t longest_scan = 1024;
constexpr std::string_view cursor_key = "\x1B[";

bool is_plain(char letter) {
    return low_byte(letter) >= 0x20 && low_byte(letter) < 0x7F;
}

Error bad_label(const std::string& message, std::string hint) {
    return {Outcome::refused, Cause::bad_label, message, std::move(hint)};
}

std::string_view without_control_frame(std::string_view scan) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    const auto is_framing = [](char letter) { return low_byte(letter) <= 0x20 || letter == '\x7F'; };
    // Without its ESC, what a cursor key sends would pass for text.
    while (!scan.empty() && !scan.starts_with(cursor_key) &&
           (is_framing(scan.front()) || scan.starts_with(byte_order_mark))) {
        scan.remove_prefix(is_framing(scan.front()) ? 1 : byte_order_mark.size());
    }
    while (!scan.empty() && is_framing(scan.back())) {
        scan.remove_suffix(1);
    }
    return scan;
}

/// ISO/IEC 15424: a scanner may name the kind of barcode first, as in "]C1".
bool has_symbology_prefix(std::string_view scan) {
    const std::string start = to_lower(scan.substr(0, 3));
    return start.size() == 3 && start[0] == ']' && start[1] >= 'a' && start[1] <= 'z' && start[2] >= '0' &&
           start[2] <= '9';
}

/// An expression may name the framing or be anchored within it, but takes no part of a prefix for the label.
std::optional<std::string_view> extract_label(const Regex& extract, std::string_view scan) {
    const std::string_view data = unframed(scan);
    const auto found = extract.extract(scan);
    const bool is_in_prefix =
        found && has_symbology_prefix(without_control_frame(scan)) && found->data() < data.data();
    return found && !is_in_prefix ? found : extract.extract(data);
}

/// `as_scanned` has the symbology prefix, which a job's pattern may spell out.
std::optional<Error> judge_label(const LabelRule& rule, const std::string& label,
                                 std::string_view as_scanned) {
    if (label.empty() || label.size() > longest_label) {
        return bad_label(fmt::format("a label has 1 to {} characters, not {}", longest_label, label.size()),
                         "scan it again");
    }
    if (label.find('\0') != std::string::npos) {
        return bad_label(
            fmt::format("label '{}' has a NUL, where a program would take it to end", storable(label)),
            "scan it again; for a code with several fields, give the job a label_extract");
    }
    if (label.starts_with(cursor_key)) {
        return bad_label(fmt::format("label '{}' begins with the code of a cursor key", printable(label)),
                         "scan it again");
    }
    if (rule.goes_into_id && !std::ranges::all_of(label, is_plain)) {
        return bad_label(
            fmt::format("label '{}' has a control or non-ASCII character, which must not go into a user ID",
                        label),
            "switch the input method to plain ASCII and scan it again; for a code with several fields, give "
            "the job a label_extract");
    }
    if (rule.pattern && !rule.pattern->matches(label) &&
        (as_scanned == label || !rule.pattern->matches(as_scanned))) {
        return bad_label(
            fmt::format("label '{}' does not match the job's pattern {}", label, rule.pattern->text()),
            "scan the right barcode, or check that the unit belongs to this job");
    }
    return std::nullopt;
}

}  // namespace

std::string_view unframed(std::string_view scan) {
    scan = without_control_frame(scan);
    return has_symbology_prefix(scan) ? without_control_frame(scan.substr(3)) : scan;
}

std::string_view LabelRule::scan_ends() const {
    // A 2D code may divide its fields with Tab.
    return extract ? "\r\n" : "\r\n\t";
}

LabelRule::Scanned LabelRule::read(const std::string& scan) const {
    Scanned scanned{std::string(unframed(scan))};
    try {
        if (!extract) {
            scanned.problem = judge_label(*this, scanned.label, without_control_frame(scan));
        } else if (scan.size() > longest_scan) {
            scanned.problem =
                bad_label(fmt::format("a scan has at most {} characters, not {}", longest_scan, scan.size()),
                          "scan the right barcode");
        } else if (const auto found = extract_label(*extract, scan)) {
            scanned.label = unframed(*found);
            scanned.problem = check(scanned.label);
        } else {
            scanned.problem =
                bad_label(fmt::format("the job's label_extract {} finds no label in the scan '{}'",
                                      extract->text(), storable(scanned.label)),
                          "scan the right barcode, or check that the unit belongs to this job");
        }
    } catch (const Error& limit) {
        scanned.problem = bad_label(limit.what(), limit.hint());
    }
    // The program after a unit is told of a refused one too.
    if (scanned.label.find('\0') != std::string::npos) {
        scanned.label = storable(scanned.label);
    }
    return scanned;
}

std::optional<Error> LabelRule::check(const std::string& label) const {
    try {
        return judge_label(*this, label, label);
    } catch (const Error& limit) {
        return bad_label(limit.what(), limit.hint());
    }
}

}  // namespace epd
