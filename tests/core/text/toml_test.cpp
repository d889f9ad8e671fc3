#include "core/text/toml.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace epd::test {
namespace {

/// `body` starts on line 2.
TomlTable toml(const std::string& body) {
    return TomlTable::parse("format = 1\n" + body, "dir/a.toml");
}

Error refusal(const std::string& body) {
    return error_of([&] { return toml(body); });
}

std::string repeat(const std::string& part, std::size_t count) {
    std::string text;
    while (count-- > 0) {
        text += part;
    }
    return text;
}

}  // namespace

TEST_CASE("the format must be there and be known") {
    const auto refused = [](const char* text) {
        return error_of([&] { return TomlTable::parse(text, "a.toml"); });
    };
    CHECK_THAT(refused("").hint(), contains("format = 1"));
    CHECK_THAT(refused("format = 2").hint(), contains("upgrade"));
    CHECK_THAT(refused("format = 0").what(), contains("a.toml:1"));
}

TEST_CASE("an unknown key is refused with its line and the nearest known one") {
    const TomlTable file = toml("\nwidht = 1\n[pins]\nformat = 1");
    const Error error = error_of([&] { file.allow_only({"width", "pins"}); });
    CHECK_THAT(error.what(), contains("dir/a.toml:3: unknown key 'widht'"));
    CHECK_THAT(error.hint(), contains("'width'"));
    CHECK_THAT(error_of([&] { file.table("pins")->allow_only({"cs"}); }).what(),
               contains(":5: unknown key 'format' in [pins]"));
    CHECK_THAT(error_of([&] { file.table("pins")->require("cs"); }).what(),
               contains(":4: 'cs' is missing in [pins]"));
}

TEST_CASE("getters read each kind of value") {
    const TomlTable file = toml(
        "z = '温度'\nflag = true\nn = 0x10\nw = 122.0\nv = -1.8\nu = \"−1,8 V\"\nt = 25\nh = 'CA FE'\nbus = "
        "8080\n"
        "l = ['a', 2]\n[[s]]\nk = 1\n[[s]]\nk = 2");
    constexpr std::array<std::string_view, 2> buses{"spi4", "8080"};
    CHECK(file.text("z") == "温度");
    CHECK(file.flag("flag") == true);
    CHECK(file.integer("n", 0, 16) == 16);
    CHECK(file.integer("w", 0, 200) == 122);
    CHECK(file.volts("v")->value == -1800);
    CHECK(file.volts("u")->value == -1800);
    CHECK(file.celsius("t")->sixteenths == 400);
    CHECK(file.hex("h") == Bytes{0xCA, 0xFE});
    CHECK(file.choice("bus", buses) == 1U);
    CHECK(file.list("l") == Words{"a", "2"});
    CHECK(file.tables("s").at(1).integer("k", 0, 9) == 2);
    CHECK(file.tables("s").at(1).place() == "dir/a.toml:14");
    CHECK(file.keys().at(1) == "z");
    CHECK_FALSE(file.text("absent"));
    CHECK(file.tables("absent").empty());
}

TEST_CASE("a number keeps the spelling that a command line would have") {
    CHECK(toml("l = ['é', \"温\", 0x00FF, 1.10,1_000, 0b11, 25e-3, false]").list("l") ==
          Words{"é", "温", "0x00FF", "1.10", "1000", "3", "0.025", "false"});
    CHECK(toml("crc = 0x00FF# golden").hex("crc") == Bytes{0x00, 0xFF});
}

TEST_CASE("a value of the wrong kind is refused with its line") {
    const TomlTable file = toml("n = 12\ns = 'x'\nl = [[1]]\nd = 2024-01-02\nm = [1]\nz = \"a\\u0000\"");
    const auto says = [](auto read) -> std::string { return error_of(read).what(); };
    CHECK_THAT(says([&] { return file.text("n"); }), contains(":2: 'n' must be text"));
    CHECK_THAT(says([&] { return file.hex("n"); }), contains("decimal or hexadecimal"));
    CHECK_THAT(says([&] { return file.integer("n", 0, 9); }), contains(":2: n: '12' is out of range"));
    CHECK_THAT(says([&] { return file.flag("n"); }), contains("true or false"));
    CHECK_THAT(says([&] { return file.volts("s"); }), contains(":3: s: 'x' is not a voltage"));
    CHECK_THAT(says([&] { return file.list("s"); }), contains("must be a list"));
    CHECK_THAT(says([&] { return file.table("s"); }), contains("must be a table"));
    CHECK_THAT(says([&] { return file.tables("l"); }), contains("list of tables"));
    CHECK_THAT(says([&] { return file.list("l"); }), contains(":4: 'l' must be a single value"));
    CHECK_THAT(says([&] { return file.scalar("d"); }), contains("date"));
    CHECK_THAT(says([&] { return file.texts("m"); }), contains("list of strings"));
    CHECK_THAT(says([&] { return file.path("z"); }), contains("zero byte"));
}

TEST_CASE("nan and inf are refused") {
    const TomlTable file = toml(each_of({"v = nan", "v = inf", "v = -inf"}));
    CHECK_THAT(error_of([&] { return file.volts("v"); }).what(), contains("finite"));
}

TEST_CASE("a syntax error names its line and the likely cure") {
    const auto [body, hint] = each_row<std::string, std::string>({
        {"v = -1,8 # volts", "in quotes: \"-1,8\""},
        {"v = -1.8V", "in quotes: \"-1.8V\""},
        {"v = \u22121.8", "in quotes"},
        {"chip = ssd1680", "in quotes: \"ssd1680\""},
        {"chip = \u201Cssd1680\u201D", "straight quotes"},
        {"chip = \"ssd1680", "end it with \""},
        {"größe = 1", "ASCII"},
        {"format = 1", "once"},
        {R"(file = "C:\lut\a.c")", "single quotes"},
        {R"(file = "C:\波形")", "single quotes"},
        {"v = 1'é'", "quotes"},
    });
    INFO(body);
    CHECK_THAT(refusal(body).what(), contains("dir/a.toml:2: "));
    CHECK_THAT(refusal(body).hint(), contains(hint));
}

TEST_CASE("what trips an assertion in the TOML library is only refused") {
    CHECK(refusal(each_of({"[[[a]]]", "[.]", "[=]", "a = [}", "a = {b = ,}", "a = 1979-05-27T"})).outcome() ==
          Outcome::invalid);
}

TEST_CASE("strings and spaces outside ASCII come through") {
    CHECK(toml("\u3000a\u00A0= \"é、\U0001F600 # [\" # 注释 \"").text("a") == "é、\U0001F600 # [");
    CHECK(toml("a = \"\"\"x\\\n  é\"\"\"\"\nb = '''it's''''").text("a") == "xé\"");
}

TEST_CASE("nesting may be 32 deep and no more") {
    const auto forms = [](std::size_t depth) {
        return Words{"a = " + repeat("[", depth) + "1.5" + repeat("]", depth),
                     "a = " + repeat("{a = ", depth) + "1" + repeat("}", depth),
                     repeat("a.", depth) + "a = 1", "[" + repeat("'a'.", depth - 1) + "a]",
                     "[[a.a]]\nb = 1\nc = [[], {x = 1, " + repeat("a.", depth - 4) + "a = 1}]"};
    };
    for (const std::string& body : forms(32)) {
        CHECK(toml(body).has("a"));
    }
    for (const std::string& body : forms(each_of({33U, 100'000U}))) {
        CHECK_THAT(refusal(body).what(), contains("deeper than the limit of 32"));
    }
    CHECK(toml("a = '" + repeat("[.", 99) + "' # " + repeat("{", 99)).has("a"));
    CHECK(toml("a = [" + repeat("{b.c = 1.5}, ", 99) + "]").tables("a").size() == 99);
}

TEST_CASE("a file with an absurd number of tables is refused before it is parsed") {
    CHECK(toml(repeat("[[a]]\n", 10'000)).tables("a").size() == 10'000);
    CHECK_THAT(refusal(repeat("[[a]]\n", 10'001)).what(), contains("more than 20000 tables"));
}

TEST_CASE("paths resolve against the file and may have Windows backslashes") {
    TempDir folder;
    const Path lut = folder.write("批次 7/luts/cold.c", "");
    InputFiles files;
    const TomlTable file = TomlTable::load(
        files, folder.write("批次 7/a.toml",
                            "\xEF\xBB\xBF"
                            "format = 1\r\na = 'luts/cold.c'\r\nb = 'luts\\cold.c'\r\nc = '/x'\r\n"));
    CHECK(file.path("a") == lut);
    CHECK(file.path("b") == lut);
    CHECK(file.path("c") == "/x");
}

}  // namespace epd::test
