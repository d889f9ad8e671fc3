#include "core/text/regex.hpp"

#include "tests/support/catch.hpp"

namespace epd::test {

TEST_CASE("a pattern means what it does in ECMAScript and not in Perl") {
    struct Case {
        const char* pattern;
        std::string matched;
        std::string unmatched;
    };
    for (const Case& each : {
             Case{"A|AB", "AB", "ABC"},
             {"A$\\n?", "A", "A\n"},
             {"A.B", "A\035B", "A\rB"},
             {"...", "\xE4\xB8\xAD", "\xC3\xA9"},
             {R"(\u0041\x42)", "AB", "u0041B"},
             {"A[]?", "A", "A]"},
             {"[^]", "\n", ""},
             {R"(\v)", "\v", "\n"},
             {R"([\b]\0)", std::string("\b\0", 2), "b0"},
             {R"(\A\h\e\Q\z)", "AheQz", " \033"},
             {R"((A)?B\1)", "ABA", "B"},
             {"A++A", "AA", "A"},
             {"(AB){2}{2}", "ABABABAB", "ABAB"},
             {"[[:upper:][:d:]-]+", "A-1", "a"},
             {"[:a:]", ":", "b"},
             {R"((?!00)\d\d\b)", "01", "00"},
             {R"([^\x80-\xFF]}])", "A}]", "\x80}]"},
         }) {
        CAPTURE(each.pattern);
        const Regex regex(each.pattern, "", "");
        CHECK(regex.matches(each.matched));
        CHECK_FALSE(regex.matches(each.unmatched));
    }
}

TEST_CASE("a search gives the first group of the leftmost match") {
    CHECK(Regex(R"(S(\d+))", "", "").extract("P1\nS23 S4") == "23");
    CHECK(Regex("(A)|B", "", "").extract("BA") == "");
    CHECK(Regex("^(S)", "", "").extract("\nS") == std::nullopt);
    CHECK(Regex("(.*)X", "", "").extract(std::string(1024, 'A')) == std::nullopt);
    CHECK_FALSE(Regex("(?:A)[(]", "", "").has_group());
}

TEST_CASE("a malformed pattern is refused and so is Perl's own syntax") {
    for (const char* pattern : {"(A", "A)(B", "[A", "A\\", "*A", "A{", "A{,2}", "A{3,2}", "[Z-A]", "\\x4",
                                "\\1", "[[:nope:]]", "[\\u4E00-\\u9FA5]", "(?i)A", "(?R)", "(*ACCEPT)"}) {
        CAPTURE(pattern);
        const Error error = error_of([&] { return Regex(pattern, "the pattern", "A+"); });
        CHECK(error.outcome() == Outcome::invalid);
        CHECK_THAT(error.what(), contains("is malformed"));
    }
}

TEST_CASE("a match that would take too long is refused") {
    const Regex regex("([A-Z0-9]+-?)+$", "the pattern", "");
    const std::string text = std::string(40, 'A') + "!";
    CHECK(error_of([&] { return regex.matches(text); }).cause_name() == "pattern-limit");
    CHECK(error_of([&] { return regex.extract(text); }).outcome() == Outcome::refused);
}

}  // namespace epd::test
