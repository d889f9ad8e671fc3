#include "tests/core/waveform/support.hpp"

namespace epd::test {
namespace {

/// In `text`, @ stands for the sample's 30 values, $ for all but its first four, and ~ for its \x escapes.
std::string source(std::string_view text) {
    const Bytes lut = sample(30);
    std::string filled;
    for (const char letter : text) {
        filled += letter == '@'   ? spell(lut, "0x{:02X}")
                  : letter == '$' ? spell(ByteView(lut).subspan(4), "{}")
                  : letter == '~' ? spell(lut, "\\x{:02x}", "")
                                  : std::string(1, letter);
    }
    return filled;
}

}  // namespace

TEST_CASE("arrays are read as their own language reads them") {
    const auto [name, text] = each_row<std::string, std::string>({
        {"a.c", "/* 2 of 3 */ const unsigned char lut[30] PROGMEM = { // 12, 13\n@, /* 0x99 */\n};"},
        {"a.c", "static const uint8_t PROGMEM lut[] = {0X80, 0x4aU, 0x0, 0b1011, $};"},
        {"a.c", "uint8_t lut[] __attribute__((aligned(4))) = {0200, 0112, 00, 013, $};"},
        {"a.c", "uint8_t lut[] = {0x32, @};"},
        {"a.c", "uint8_t lut[] = {\n// 1, 2 \\\n3, 4,\n@};"},
        {"a.c", "char lut[31] = \"~\";"},
        {"a.h",
         "#ifndef A\n#define A\n#define SIZE (30)\nextern int n;\nconst uint8_t lut[SIZE] = {@};\n#endif"},
        {"a.h", "#if 0\nit's old: uint8_t lut[] = {1, @};\n#else\nuint8_t lut[] = {@};\n#endif"},
        {"a.h",
         "uint8_t lut[] = {\n#if 1\n@\n#elif X\n1\n#else\n2\n#endif\n#if 0\n#ifdef "
         "Y\n3\n#else\n4\n#endif\n#endif\n};"},
        {"a.h", "#define LUT { \\\n @ }"},
        {"a.cpp", "constexpr std::array<std::uint8_t, 30> lut{{0b1000'0000, 74, 0, 11, $}};"},
        {"a.cpp", "void Epd::init() { uint8_t on[] = {1, 2}; }\nconst uint8_t Epd::lut[] = {@};"},
        {"a.inc", "0200, 74, 0, 11, $,"},
        {"a.txt", "#if 0\n1, 2,\n#endif\n@"},
        {"a.txt", "const uint8_t lut[] = {@};"},
        {"a.txt", "{@}"},
        {"a.json", "[@]"},
        {"a.rs", "#[rustfmt::skip]\npub(crate) const LUT: [u8; 30] = [0x80u8, 0x4_A, 0o0, 011, $,];"},
        {"a.rs", "/* a /* 1 */ 2 */ fn f<'a>() {}\nstatic LUT: &'static [u8] = &[@];"},
        {"a.rs", "const LUT: [u8; 30] = *b\"~\";"},
        {"a.txt", "let lut = vec![@];"},
        {"a.py", "'''It's [1, 2]'''\nclass EPD:\n    lut = [  # 5, 6\n@,\n    ]\n    def f(self): pass"},
        {"a.py", "lut: List[int] = (@)\nwidth = (200)"},
        {"a.py", "lut = bytearray([@])"},
        {"a.py", "lut = bytes((@,))"},
        {"a.py", "LUT = const(b'~')"},
        {"a.py", "lut = (b'\\x80J' b\"\\0\\v\" + bytes([$]))"},
        {"a.py", "lut = bytes.fromhex('804a ' \"00\") + bytes([11] * 1) + bytearray(0) + bytes([$])"},
    });
    CAPTURE(text);
    CHECK(lut_in(name, source(text)) == sample(30));
}

TEST_CASE("repeats and rows are written out") {
    CHECK(lut_in("a.rs", "const A: [u8; 30] = [7; 30];") == Bytes(30, 7));
    CHECK(lut_in("a.rs", "const A: [[u8; 10]; 3] = [[7; 10]; 3];") == Bytes(30, 7));
    CHECK(lut_in("a.py", "a = [7] * 20 + [7, 7] * 5") == Bytes(30, 7));
    const std::string row = "{" + spell(Bytes(15, 7), "{}") + "},";
    CHECK(lut_in("a.c", "char a[2][15] = {" + row + row + "};") == Bytes(30, 7));
    CHECK_THAT(refusal("ssd1607", "a.c", "char a[][16] = {" + row + row + "};"),
               contains("declared with 16 values but have 15"));
}

TEST_CASE("one of several arrays is chosen by name and they are listed when none is") {
    const std::string text =
        source("char full[] = {@};\nchar part[] = {1, 2, 3, 4, $};\nchar bad[] = {X, @};");
    CHECK(lut_in("a.c", text, "full") == sample(30));
    CHECK(lut_in("a.c", text, "part").at(3) == 4);
    CHECK_THAT(refusal("ssd1607", "a.c", text),
               contains("several arrays: full, part, bad") && contains("--array"));
    CHECK_THAT(refusal("ssd1607", "a.c", text, "ful"), contains("no array 'ful'") && contains("full, part"));
    CHECK(lut_in("a.py", source("self.luts = {'black': [0] * 30,\n \"red\": [@]}"), "red") == sample(30));

    const std::string twins =
        source("#ifdef A\nchar lut[] = {1, 2, 3, 4, $};\n#else\nchar lut[] = {@};\n#endif");
    CHECK_THAT(refusal("ssd1607", "a.c", twins, "lut"), contains("lut:2, lut:4"));
    CHECK(lut_in("a.c", twins, "lut:4") == sample(30));
}

TEST_CASE("the notes say what the reader chose or dropped") {
    const auto notes = [](std::string_view text) {
        return joined(load_text("ssd1607", "a.c", source(text)).notes);
    };
    CHECK_THAT(notes("char a[] = {0x32, @};"), contains("leading 0x32"));
    CHECK_THAT(notes("char a[] = {010, 1, 2, 3, $};"), contains("octal in C, so 010 on line 1 is 8"));
    CHECK_THAT(notes("char on[] = {1};\nchar a[] = {@};"), contains("array a is read"));
    CHECK_THAT(notes("char a[ELSEWHERE] = {@};"), contains("not checked"));
}

TEST_CASE("an array that is not certain is refused with its line and the cause") {
    const auto [name, text, expected] = each_row<std::string, std::string, std::string>({
        {"a.c", "char a[] = {\nVSH | 1, @};", "a.c:2: 'VSH' is a macro"},
        {"a.c", "char a[] = {\n@, B0101};", "a.c:2: 'B0101' is a macro"},
        {"a.c", "char a[] = {@,\n0x100};", "a.c:2: '0x100' is above 255"},
        {"a.c", "char a[] = {@, 99999999999999999999};", "is above 255"},
        {"a.c", "char a[] = {@, -1};", "'-' is not understood"},
        {"a.c", "char a[] = {@ << 1};", "'<' is not understood"},
        {"a.c", "char a[] = {@,, 1};", "',' is not understood"},
        {"a.c", "char a[] = {@\n0x01};", "a.c:2: a comma is missing"},
        {"a.c", "char a[] = {08, @};", "'08' is not a whole number"},
        {"a.c", "char a[] = {4A, @};", "'4A' is not a whole number"},
        {"a.c", "char a[] = {1.5, @};", "'1.5' is not a whole number"},
        {"a.c", "char a[] = {@,\n#ifdef RED\n1, 2\n#endif\n};", "a.c:2: #ifdef inside the array"},
        {"a.c", "char a[] = {@,\n#if 0\n1\n#elif RED\n1, 2\n#endif\n};", "a.c:4: #elif inside the array"},
        {"a.c", "char a[] = {@,\n#include \"more.h\"\n};", "a.c:2: #include inside the array"},
        {"a.c", "#if 0\nchar a[] = {@};", "a.c:1: this #if has no #endif"},
        {"a.txt", "@,\n#ifdef RED\n1, 2\n#endif", "a.txt:2: #ifdef inside the array"},
        {"a.c", "char a[] = \"~\"\nMORE;", "a.c:2: the array goes on with 'MORE'"},
        {"a.py", "a = [@]\na = a[::-1]", "a.py:2: 'a' is changed here"},
        {"a.c", "#endif", "has no #if"},
        {"a.c", "\nchar a[32] = {@};", "a.c:2: the array is declared with 32 values but has 30"},
        {"a.c", "#define N 32\nchar a[N] = {@};", "declared with 32 values"},
        {"a.cpp", "std::array<uint8_t, 32> a = {@};", "declared with 32 values"},
        {"a.c", "char a[][30] = {{@}, {1, 2}};", "rows of the array differ"},
        {"a.c", "char a[] = {@,", "the file ends inside the array"},
        {"a.c", "char a[] = {@}; /* ", "comment never ends"},
        {"a.c", "char a[] = \"~\\x80A\";", "not plain bytes"},
        {"a.c", "char a[] = {1, @};", "not the opcode 0x32"},
        {"a.c", "int main() { return 0; }", "no array of bytes"},
        {"a.go", "var a = [" + std::string(15, '?') + "byte{1}", "no array of bytes"},
        {"a.go", "var a = [" + std::string(15, '?') + "byte{@}", "not a plain array"},
        {"a.rs", "const N: usize = 32;\nconst A: [u8; N] = [@];", "declared with 32 values"},
        {"a.rs", "const A: &[u8] = &[0; 4000000000];", "more than 8192 bytes"},
        {"a.py", "a = [010, @]", "'010' is not a whole number"},
        {"a.py", "a = [@ // 2]", "'/' is not understood"},
        {"a.py", "a = [@][::-1]", "the array goes on with '['"},
        {"a.py", "a = [@] if fast else slow", "the array goes on with 'if'"},
        {"a.py", "a = [@] + TAIL", "'TAIL' is a macro or a name"},
        {"a.py", "a = [@]\na[3] = 5", "a.py:2: 'a' is changed here"},
        {"a.py", "a = [@]\nif red:\n    a.extend(more)", "a.py:3: 'a' is changed here"},
        {"a.py", "a = [(2) * 3, @]", "calculation"},
        {"a.py", "a = b'~", "never ends"},
        {"a.py", "a = " + std::string(40, '[') + "@" + std::string(40, ']'), "nested more than 32"},
    });
    CAPTURE(text);
    CHECK_THAT(refusal("ssd1607", name, source(text)), contains(expected));
}

}  // namespace epd::test
