#include "core/text/regex.hpp"

#include <array>
#include <cstdint>
#include <new>
#include <stdexcept>

#include <fmt/core.h>
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "core/base/error.hpp"
#include "core/text/ecmascript.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

/// Ten times what a search that tries every start against every end takes on the longest scan.
constexpr std::uint32_t most_match_steps = 5'000'000;
constexpr std::uint32_t most_match_kib = 16'384;

template <typename Object>
using Pcre2Owned = std::unique_ptr<Object, void (*)(Object*)>;

PCRE2_SPTR as_pcre2_text(std::string_view text) {
    return reinterpret_cast<PCRE2_SPTR>(text.empty() ? "" : text.data());
}

}  // namespace

class Regex::Compiled {
public:
    explicit Compiled(const std::string& pattern) : code_(nullptr, pcre2_code_free) {
        int problem = 0;
        PCRE2_SIZE offset = 0;
        code_.reset(pcre2_compile(as_pcre2_text(pattern), pattern.size(), PCRE2_ANCHORED, &problem, &offset,
                                  nullptr));
        if (!code_) {
            std::array<PCRE2_UCHAR, 256> message{};
            pcre2_get_error_message(problem, message.data(), message.size());
            throw std::invalid_argument(reinterpret_cast<const char*>(message.data()));
        }
    }

    [[nodiscard]] const pcre2_code* get() const { return code_.get(); }

private:
    Pcre2Owned<pcre2_code> code_;
};

Regex::Regex(std::string text, std::string_view name, std::string_view example)
    : text_(std::move(text)), name_(name) {
    constexpr std::size_t longest = 256;
    const std::string hint =
        fmt::format("write a regular expression in single quotes, such as '{}'", example);
    if (text_.size() > longest) {
        throw invalid(fmt::format("{} is longer than {} characters", name, longest), hint);
    }
    try {
        const std::string pattern = pcre2_from_ecmascript(text_);
        whole_ = std::make_shared<Compiled>("(?:" + pattern + ")\\z");
        // PCRE2's own search would count the steps afresh at each start.
        anywhere_ = std::make_shared<Compiled>("(?s:.*?)(?:" + pattern + ")");
    } catch (const std::invalid_argument& error) {
        throw invalid(fmt::format("{} '{}' is malformed: {}", name, text_, error.what()), hint);
    }
}

bool Regex::has_group() const {
    std::uint32_t groups = 0;
    pcre2_pattern_info(whole_->get(), PCRE2_INFO_CAPTURECOUNT, &groups);
    return groups > 0;
}

bool Regex::matches(std::string_view text) const {
    return run(*whole_, text).has_value();
}

std::optional<std::string_view> Regex::extract(std::string_view text) const {
    return run(*anywhere_, text);
}

std::optional<std::string_view> Regex::run(const Compiled& code, std::string_view text) const {
    const Pcre2Owned<pcre2_match_context> limits(pcre2_match_context_create(nullptr),
                                                 pcre2_match_context_free);
    const Pcre2Owned<pcre2_match_data> found(pcre2_match_data_create_from_pattern(code.get(), nullptr),
                                             pcre2_match_data_free);
    if (!limits || !found) {
        throw std::bad_alloc();
    }
    pcre2_set_match_limit(limits.get(), most_match_steps);
    pcre2_set_heap_limit(limits.get(), most_match_kib);
    const int count =
        pcre2_match(code.get(), as_pcre2_text(text), text.size(), 0, 0, found.get(), limits.get());
    if (count == PCRE2_ERROR_NOMATCH) {
        return std::nullopt;
    }
    if (count < 0) {
        throw Error(Outcome::refused, Cause::pattern_limit,
                    fmt::format("{} '{}' takes too many steps to match {}", name_, text_, quote(text)),
                    "check that text; and rewrite the expression so that it can match in only one way, such "
                    "as 'A+(-A+)*' for '(A+-?)+'");
    }
    const PCRE2_SIZE* const ends = pcre2_get_ovector_pointer(found.get());
    const bool took_part = count > 1 && ends[2] != PCRE2_UNSET;
    return took_part ? text.substr(ends[2], ends[3] - ends[2]) : text.substr(text.size());
}

}  // namespace epd
