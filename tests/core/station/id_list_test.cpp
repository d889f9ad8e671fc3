#include "core/station/lists/id_list.hpp"

#include <fmt/format.h>

#include "core/records/ids.hpp"
#include "tests/support/catch.hpp"

namespace epd::test {
namespace {

/// The IDs with spaces between them, or the message that refuses the list. A list that starts with x is hex.
std::string listed(std::string_view text, ColumnChoice column = {}, const char* pattern = nullptr) {
    IdListForm form{.hex = text.starts_with('x'), .column = std::move(column)};
    if (pattern != nullptr) {
        form.pattern = Regex(pattern, "", "");
    }
    text.remove_prefix(form.hex ? 1 : 0);
    try {
        std::vector<std::string> ids;
        for (const Bytes& id : read_id_list("ids", Bytes(text.begin(), text.end()), form)) {
            ids.push_back(form.hex ? to_hex(std::span(id).first(4)) : id_for_people(id));
        }
        return fmt::format("{}", fmt::join(ids, " "));
    } catch (const Error& error) {
        CHECK(error.outcome() == Outcome::invalid);
        return fmt::format("{} | {}", error.what(), error.hint());
    }
}

}  // namespace

TEST_CASE("lists of real IDs are read whatever their shape") {
    for (const char* ids : {"M2B0107 M2B0108 M2B0109",
                            "8 9 10 11",
                            "998 999 1000 1001 1002",
                            "SN-99 SN-100 SN-101",
                            "ALPHA BRAVO CHARLIE",
                            "A1 B22 C333 D4444",
                            "300C07 300D07 300E07 300F07",
                            "12E-05 12E-06",
                            "ABCDEF 12AB90 77F001",
                            "0FFE 0FFF 1000",
                            "M2B0107 M2B0108 Q9001 Q9002",
                            "SN001",
                            "LOT7-01 LOT7-02",
                            "1.0 1.1 1.2",
                            "MZ NA NB",
                            "A|1 A|2",
                            "a/b/1 a//2",
                            "7 42 1234",
                            "8 9 A B C D E F 10 11 1A",
                            "WFF0 WFF1 WFF2 WFFE WFFF W1000",
                            "SN-0007 QX00007",
                            "004217 004218 104219",
                            "01:5A 02:5A",
                            "X7K2P9 Q1W8E3 ZZTOPP 4R5T6Y"}) {
        std::string lines = ids;
        std::ranges::replace(lines, ' ', '\n');
        CHECK(listed(lines) == ids);
    }
    CHECK(listed("AB 001\nAB 002\n") == "AB 001 AB 002");
    CHECK(listed("########\n# lot 7, tray 2\n,\"M1\",\n\n,=\"007\"\n") == "M1 007");
    CHECK(listed("x01 00 00 B4\n02 00 00 B4\n") == "010000B4 020000B4");
    CHECK(listed("x01 C4 07\n02 C4 08\n") == "01C40700 02C40800");
    CHECK(listed("x0xB4, 0x01, 0x2\nB4,01,03\nb4:01:04\n") == "B4010200 B4010300 B4010400");
}

TEST_CASE("a line that may not be an ID is refused with its number and what it seems to be") {
    const auto [text, message] = each_row<std::string, std::string>({
        {"Week 12\nCode\n@", "ids:1: 'Week 12' looks like a title"},
        {"Tray 4 (B)\n@", "ids:1: 'Tray 4 (B)' looks like a heading"},
        {"Batch12\n@", "ids:1: 'Batch12' looks like a heading"},
        {"\xE5\xBA\x8F\xE5\x8F\xB7\n@", "looks like a heading"},
        {"Lot 7\nM2B0107\n", "ids:1: 'Lot 7' looks like a heading"},
        {"@=======\n", "ids:4: '=======' "},
        {"@Count 3\n", "ids:4: 'Count 3' looks like a footer"},
        {"@3\n", "ids:4: '3' looks like a footer"},
        {"@END\n", "ids:4: 'END' looks like a footer"},
        {"@M2B011\nM2B0111\n", "ids:4: 'M2B011' does not have the shape"},
        {"@\\N\n", "ids:4: '\\N' is a missing value"},
        {"ABC1\nnull\nABC3\n", "ids:2: 'null' is a missing value"},
        {"@#WERT!\n", "ids:4: '#WERT!' is a spreadsheet error"},
        {"@#######\n", "ids:4: '#######' is a spreadsheet error"},
        {"3.00E+09\n", "ids:1: '3.00E+09' is a number from a spreadsheet"},
        {"520117.0\n520118.0\n", "ids:1: '520117.0' is a number from a spreadsheet"},
        {"'005201\n'005202\n", "ids:1: ''005201' has the apostrophe"},
        {"005201\n5202\n", "ids:2: '5202' has 4 digits, where other IDs have 6"},
        {"x0052AAFF\n52AB\n520100\n", "ids:3: '520100' has 3 bytes, where other IDs have 4"},
        {"105201\n105202\n5203\n", "ids:3: '5203'"},
        {"1 M2B0107\n2 M2B0108\n", "ids:1: this line has two columns: 1 '1', 2 'M2B0107'"},
        {"9. M2B07\n12. M2B08\n", "two columns"},
        {"x01 B4C20107\n", "two columns"},
        {"x01,B4\n02,B5\n", "two columns"},
        {"Lot 7\nNo\tCode\tTray\n1\tM2B0107\t4\n",
         "ids:2: this line has 3 columns: 1 'No', 2 'Code', 3 'Tray'"},
        {"N8\nN9\nN10\nN11\n(4 rows)\n", "ids:5: '(4 rows)' looks like a footer"},
        {"2026-01-09\nN5\nN6\nN7\nN8\nN9\nN10\nN11\nN12\nN13\n", "ids:1: '2026-01-09'"},
        {"Box 7\nRev 2\n@", "ids:1: 'Box 7' looks like a title"},
        {"1 M2B0107\n2 M2B0108\n1 M2B0109\n", "two columns"},
        {"|M2B0107|\n|M2B0108|\n", "ids:1: '|M2B0107|' has the border"},
        {"4-Feb\n5-Feb\n", "ids:1: '4-Feb' is a number from a spreadsheet"},
        {"@#Deleted\n", "ids:4: '#Deleted' is a spreadsheet error"},
        {"@#Num!\n", "ids:4: '#Num!' is a spreadsheet error"},
        {"@\"\"\n", "ids:4: this line is a missing value"},
        {"PK\x03\x04", "save the sheet as CSV"},
    });
    std::string list = text;
    if (const std::size_t at = list.find('@'); at != std::string::npos) {
        list.replace(at, 1, "M2B0107\nM2B0108\nM2B0109\n");
    }
    CAPTURE(list);
    CHECK_THAT(listed(list), contains(message));
}

TEST_CASE("a column is chosen by its heading or its number") {
    const std::string sheet =
        "sep=;\nLot 7;;\n\n#;\"Code\";Remark\n1;M2B0107;\"top; two\nlines\"\n2;M2B0108;5\" tray\n";
    CHECK(listed(sheet, " code") == "M2B0107 M2B0108");
    CHECK_THAT(listed(sheet, "Serial"), contains("2 'Code'"));
    CHECK_THAT(listed(sheet + "3;;spare\n", "Code"), contains("ids:8: this line has nothing in column 2"));
    CHECK_THAT(listed(sheet + "3;a;b;c\n", "Code"), contains("ids:8: this line has more columns"));
    CHECK_THAT(listed(sheet + "No;Code\n", "Code"), contains("ids:8: the heading"));
    CHECK_THAT(listed("M2B0106\nCode\nM2B0107\nM2B0108\n", "Code"),
               contains("ids:1: 'M2B0106' looks like an ID"));
    CHECK_THAT(listed(sheet + "#3;M2B0109\n", "Code"), contains("ids:8: this line could be a comment"));
    CHECK(listed(sheet + "# 3;M2B0109\n", "Code") == "M2B0107 M2B0108");
    CHECK(listed("Serial No\nM2B0107\n", "Serial No") == "M2B0107");
    CHECK(listed("1  M2B0107\n2  M2B0108\n", std::size_t{2}) == "M2B0107 M2B0108");
    CHECK(listed("x01,B4C20107\n02,B4C20108\n", std::size_t{2}) == "B4C20107 B4C20108");
    CHECK_THAT(listed("No,Code\n1,M2B0107\n2,M2B0108\n", std::size_t{2}),
               contains("ids:1: 'Code' looks like a heading"));
}

TEST_CASE("a pattern for the IDs replaces the guesswork") {
    CHECK(listed("M2B0107\nM2B0108\nGOLD\n", {}, "M2B[0-9]{4}|GOLD") == "M2B0107 M2B0108 GOLD");
    CHECK(listed("1 AB\n2 AC\n", {}, "[0-9] A.") == "1 AB 2 AC");
    CHECK(listed("xb4 c2 01 07\n", {}, "B4C2[0-9]{4}") == "B4C20107");
    CHECK_THAT(listed("M2B0107\nM2B01089\n", {}, "M2B[0-9]{4}"),
               contains("ids:2: 'M2B01089' does not match"));
    CHECK_THAT(listed("M2B0107\n#N/A\n", {}, "M2B[0-9]{4}"), contains("ids:2"));
}

}  // namespace epd::test
