#include <numeric>

#include "core/waveform/formats/hex_file.hpp"
#include "tests/core/waveform/support.hpp"

namespace epd::test {
namespace {

/// The sample, `width` values a row. In `lead`, {0} is the row's number and {1} its offset.
std::string rows(std::size_t width, std::string_view lead, std::string_view format,
                 std::string_view separator, std::string_view end = "\n") {
    const Bytes lut = sample(30);
    std::string text;
    for (std::size_t at = 0; at < lut.size(); at += width) {
        text += fmt::format(fmt::runtime(lead), at / width, at);
        text.append(spell(ByteView(lut).subspan(at, std::min(width, lut.size() - at)), format, separator))
            .append(end);
    }
    return text;
}

std::string hex_record(std::string_view start, Bytes fields, ByteView data, int total) {
    append(fields, data);
    return fmt::format("{}{}{:02X}\n", start, to_hex(fields),
                       low_byte(total - std::accumulate(fields.begin(), fields.end(), 0)));
}

std::string intel(unsigned address, ByteView data) {
    return hex_record(":", {low_byte(data.size()), low_byte(address >> 8U), low_byte(address), 0}, data, 0);
}

std::string motorola(unsigned address, ByteView data) {
    return hex_record("S1", {low_byte(data.size() + 3), low_byte(address >> 8U), low_byte(address)}, data,
                      0xFF);
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    return text.replace(text.find(from), from.size(), to);
}

constexpr auto intel_end = ":00000001FF\n";

constexpr auto xxd =
    "00000000: 804a 000b 94b9 0003 2800 7297 00e1 0600  .J......(.r.....\n"
    "00000010: 5075 00bf e400 2e53 009d c200 0c31       Pu.....S.....1\n";

}  // namespace

TEST_CASE("dumps and tables are read") {
    const auto [name, text] = each_row<std::string, std::string>({
        {"a.txt", rows(10, "", "{:02X}", " ")},
        {"a.txt", rows(10, "", "{:02x}", "")},
        {"a.bin", rows(30, "", "{:02X}", "", "")},
        {"a.txt", rows(10, "", "{:02x}", ":")},
        {"a.txt", rows(10, "", "{:02X}h", "\t")},
        {"a.txt", rows(10, "\t", "0x{:X}", ", ", ",\n")},
        {"a.txt", rows(10, "", "0b{:08b}", " ")},
        {"a.txt", rows(1, "", "{}", "")},
        {"a.txt", "# 2 of 3\n/* 4\n5 */" + rows(10, "", "{:02X}", " ", " // 6 (six)\n")},
        {"a.txt", rows(16, "{1:02X}: ", "{:02X}", " ")},
        {"a.txt", rows(10, "LUT{0}: ", "{:02X}", " ")},
        {"a.txt", xxd},
        {"a.txt",
         "00000000  80 4a 00 0b 94 b9 00 03  28 00 72 97 00 e1 06 00  |.J......(.r.....|\n"
         "00000010  50 75 00 bf e4 00 2e 53  00 9d c2 00 0c 31        |Pu.....S.....1|\n0000001e\n"},
        {"a.csv", rows(10, "", "{}", ",")},
        {"a.csv", "sep=;\nWaveform, lot 7;;\n;;\n\n" + rows(7, "", "{:X}", ";", ";;\n;;;\n")},
        {"a.csv", "Phase,A,B,C,D,RP\n" + rows(5, "TP{0},", "\"0x{:02X}\"", ",")},
        {"a.csv", "A,B,C,D,E\n" + rows(5, "", "=\"{:02X}\"", ",")},
        {"a.csv", "Index,Value,Remark\n" + rows(1, "{0},", "{}", "", ",\"slow, then 2 more\"\n")},
        {"a.csv", ",0,1,2,3,4,5,6,7\n" + rows(8, "0x{1:02X},", "{:02X}", ",")},
        {"a.csv", "D0,D1,D2,D3,D4,D5\n" + rows(6, "", "0x{:02X}", ",")},
        {"a.csv", "A,B\n" + rows(2, "", "0x{:02X}", ",")},
        {"a.csv", "Dec\n" + rows(1, "", "{}", "")},
        {"a.csv", rows(10, "", "{}.0", ";")},
        {"a.csv", rows(15, ",,", "'{:02X}", ",")},
    });
    CAPTURE(text);
    CHECK(lut_in(name, text) == sample(30));
}

TEST_CASE("an index may stand after a single column of values") {
    std::string text = "Value,Index\n";
    int index = 0;
    for (const std::uint8_t byte : sample(30)) {
        text += fmt::format("{},{}\n", byte, index++);
    }
    CHECK(lut_in("a.csv", text) == sample(30));
}

TEST_CASE("a first row that counts is values when the next one counts on") {
    Bytes ramp(30);
    std::iota(ramp.begin(), ramp.end(), 0);
    CHECK(lut_in("a.txt", replaced(to_hex(ramp, " "), "0F ", "0F\n")) == ramp);
}

TEST_CASE("hexdump's star repeats a line up to the next offset") {
    const std::string dump = "00000000  07 07 07 07  |....|\n*\n0000001c  07 07  |..|\n0000001e\n";
    CHECK(lut_in("a.txt", dump) == Bytes(30, 7));
    CHECK_THAT(refusal("ssd1607", "a.txt", dump.substr(0, dump.find('*') + 2)),
               contains("a.txt:2: no offset says"));
}

TEST_CASE("digits alone are refused unless something tells their radix") {
    const std::string digits = "10 18 08 " + spell(Bytes(27, 0), "{:02}", " ");
    CHECK_THAT(refusal("ssd1607", "a.txt", digits), contains("a.txt:1: '10' could be hex or decimal"));
    CHECK_THAT(refusal("ssd1607", "a.csv", "10,18,8," + spell(Bytes(27, 0), "{}", ",")),
               contains("hex or decimal"));
    CHECK_THAT(refusal("ssd1607", "a.txt", replaced(digits, "18", "0x18")), contains("hex or decimal"));
    CHECK_THAT(refusal("ssd1607", "a.txt", replaced(digits, "18", "118")), contains("hex or decimal"));
    CHECK(lut_in("a.txt", "hex\n" + digits).front() == 0x10);
    CHECK(lut_in("a.txt", "Values (decimal)\n" + digits).front() == 10);
    CHECK(lut_in("a.hex", digits).front() == 0x10);
    CHECK(lut_in("a.txt", spell(Bytes(30, 9), "{}", " ")) == Bytes(30, 9));
}

TEST_CASE("a dump or a table that is not certain is refused with its line and the cause") {
    const std::string csv = rows(10, "", "{:02X}", ",");
    const auto [name, text, expected] = each_row<std::string, std::string, std::string>({
        {"a.csv", replaced(csv, "E1", "1.00E+01"), "a.csv:2: '1.00E+01' is not a byte | if a spreadsheet"},
        {"a.csv", replaced(csv, "E1", "1-Feb"), "a.csv:2: '1-Feb' is not a byte"},
        {"a.csv", replaced(csv, "E1", "#VALUE!"), "a.csv:2: '#VALUE!' is not a byte"},
        {"a.csv", replaced(csv, "E1", "100"), "a.csv:2: '100' is not one byte in hex"},
        {"a.csv", replaced(csv, "E1", ""), "a.csv:2: a cell among the values is empty"},
        {"a.csv", replaced(csv, "80", "VSH"), "a.csv:1: 'VSH' is not a byte"},
        {"a.csv", "decimal\n" + csv, "'4A' is hex, but the title says decimal"},
        {"a.csv", replaced(rows(10, "", "{}", ","), "225", "256"), "a.csv:2: '256' is above 255"},
        {"a.csv", replaced(rows(1, "{0},", "{}", ""), "0,128", "0,"),
         "a.csv:1: a cell among the values is empty"},
        {"a.csv", rows(1, "{0},", "{}", "") + "Total,99", "a.csv:31: 'Total' is not a number"},
        {"a.csv", rows(15, "{0},", "{:02X}", ","), "could be an index or values"},
        {"a.csv", replaced(rows(2, "{0},", "{:02X}", ","), "\n5,", "\n6,"), "skips or repeats"},
        {"a.txt", replaced(xxd, "00000010", "00000020"), "a.txt:2: the offset is 20 where 10 should follow"},
        {"a.txt", replaced(xxd, "804a", "4a80"), "a.txt:1: '.J......(.r.....' is neither bytes nor the text"},
        {"a.txt", "0000000 4a80 0b00 b994\n0000006\n", "byte order cannot be told"},
        {"a.txt", " 4a80 0b00 b994\n", "a.txt:1: '4a80' is a word"},
        {"a.txt", " 0b004a80 0300b994\n", "byte order cannot be told"},
        {"a.csv", "A,B\n" + rows(2, "", "{:02X}", ","), "a.csv:1: this row counts"},
        {"a.csv", "A1,B1\n" + rows(2, "", "{:02X}", ","), "column names or values"},
        {"a.csv", "hex\nD7,D6,D5\n" + rows(3, "", "{:02X}", ","), "a.csv:2: this row counts"},
        {"a.csv", "5,4,3,2,1,0\n" + rows(6, "", "0x{:02X}", ","), "column names or values"},
        {"a.bin", "This is not a waveform at all\n", "is not a byte"},
        {"a.txt", "", "there are no bytes"},
        {"a.hex", std::string(30, '\1'), "holds binary data"},
        {"a.xlsx", "PK\3\4" + std::string(26, '\0'), "save the sheet as CSV"},
    });
    CAPTURE(text);
    CHECK_THAT(refusal("ssd1607", name, text), contains(expected));
}

TEST_CASE("text whose size is right for a binary is still text") {
    const std::string text = to_hex(sample(35));
    REQUIRE(text.size() == 70);
    const auto* name = each_of({"a.bin", "a", "a.txt"});
    CHECK_THAT(refusal("ssd1675a", name, text), contains("35 bytes is not the length"));
    CHECK(load_text("ssd1675a", "a.bin", std::string(76, 'U')).bytes == Bytes(76, 0x55));
}

TEST_CASE("encodings and line ends make no difference") {
    const std::string text = "// 2\n" + rows(10, "", "0x{:02X}", ", ", ",\r\n");
    std::string wide = "\xFF\xFE";
    for (const char letter : text) {
        wide.append({letter, '\0'});
    }
    CHECK(lut_in("波形 1.txt", wide) == sample(30));
    CHECK(lut_in("a", wide.substr(2)) == sample(30));
    CHECK(lut_in("a.c",
                 "\xEF\xBB\xBF"
                 "char a[] = {" +
                     text + "};") == sample(30));
    CHECK(lut_in("a.c", "char a[] = { // \xB2\xA8\xD0\xCE\xD5\x5C\n" + text.substr(5) + "};") == sample(30));
    CHECK(lut_in("a.csv",
                 "25 \xB0"
                 "C\r\n" +
                     text) == sample(30));
}

TEST_CASE("records are placed by their addresses and the notes say how") {
    const Bytes image = sample(242);
    const ByteView view = image;
    const auto load = [](const std::string& text) { return load_text("ssd1607", "a.txt", text); };
    CHECK(load(formats::to_intel_hex(image)).bytes == image);
    CHECK(formats::to_intel_hex(Bytes{0x02, 0x33, 0x7A}) == ":0300000002337A4E\n:00000001FF\n");
    CHECK(load("S0030000FC\n" + motorola(100, view.subspan(100)) + motorola(0, view.first(100)) +
               "S5030002FA\n")
              .bytes == image);

    const Waveform based = load(":020000040800F2\n" + intel(0x1230, view) + intel_end);
    CHECK(based.bytes == image);
    CHECK(joined(based.notes) == "address 0x8001230 is taken as the first byte\n");

    Bytes sparse = image;
    std::fill_n(sparse.begin(), 16, 0);
    std::fill_n(sparse.begin() + 32, 68, 0);
    const Waveform gaps =
        load(motorola(16, view.subspan(16, 16)) + motorola(100, view.subspan(100)) + "S9030000FC");
    CHECK(gaps.bytes == sparse);
    CHECK_THAT(joined(gaps.notes), contains("leave out 84 bytes"));
}

TEST_CASE("damaged records are refused with their line and the cause") {
    const Bytes lut = sample(30);
    const std::string data = intel(0, lut);
    const auto [text, expected] = each_row<std::string, std::string>({
        {replaced(data, "804A", "804B") + intel_end, "a.hex:1: the checksum is"},
        {replaced(motorola(0, lut), "804A", "804B") + "S9030000FC", "a.hex:1: the checksum is"},
        {replaced(data, "804A", "80") + intel_end, "not as long as it says"},
        {replaced(data, "804A", "8O4A") + intel_end, "not pairs of hex digits"},
        {data, "the end record is missing"},
        {motorola(0, lut), "the end record is missing"},
        {motorola(0, lut) + "S5030002FA", "a.hex:2: 2 data records are counted, but there are 1"},
        {data + intel_end + data, "a.hex:3: there is more after the end record"},
        {data + intel(1, Bytes{0}) + intel_end, "a.hex:2: address 0x1 is given two values"},
        {data + intel(0xF000, Bytes{0}) + intel_end, "more than 8192 bytes"},
        {data + ":00000006FA\n", "type 06"},
        {intel(2, lut) + intel_end, "could be 30 bytes at 0x2, or 32 bytes that start blank"},
        {intel(0, sample(241)) + intel_end, "241 bytes is not the length"},
        {intel_end, "no data"},
    });
    CHECK_THAT(refusal("ssd1607", "a.hex", text), contains(expected));
}

}  // namespace epd::test
