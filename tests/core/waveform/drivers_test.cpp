// Waveforms as drivers keep them: framed, in Go and devicetree, and with their voltages beside them.

#include "core/waveform/image.hpp"
#include "core/waveform/lengths.hpp"
#include "tests/core/waveform/support.hpp"

namespace epd::test {
namespace {

/// With the sample LUT of `size` bytes in place of each @, in `format`.
std::string with_lut(std::string text, std::size_t size, std::string_view format = "0x{:02X}",
                     std::string_view separator = ", ") {
    for (std::size_t at = 0; (at = text.find('@', at)) != std::string::npos;) {
        text.replace(at, 1, spell(sample(size), format, separator));
    }
    return text;
}

/// The registers of a set whose LUT must be the sample.
std::string registers_after(const Waveform& waveform, std::size_t size) {
    CHECK(to_bytes(std::span(waveform.bytes).first(size)) == sample(size));
    return to_hex(std::span(waveform.bytes).subspan(size));
}

struct Watched {
    Waveform load(std::string_view chip, const Path& name, std::string_view text) {
        return load_waveform(files, chip_named(chip), {folder.write(name.string(), text)});
    }

    TempDir folder;
    std::string warnings;
    InputFiles files{[this](const std::string& warning) { warnings += warning + "\n"; }};
};

}  // namespace

TEST_CASE("an opcode or a count before the LUT is dropped on every chip") {
    for (const char* name : {"ssd1680", "ssd1675a", "ssd1619a", "ssd1607"}) {
        const std::size_t size = chip_named(name).waveform.lut_size;
        const Bytes plain = load_text(name, "a.c", with_lut("char a[] = {@};", size)).bytes;
        for (const char* prefix : {"0x32", "{0}", "0x32, {0}", "{1}, 0x32", "{0}, 0x32", "0x32, 0, {0}"}) {
            const std::string text =
                "char a[] = {" + fmt::format(fmt::runtime(prefix), size, size + 1) + with_lut(", @};", size);
            CAPTURE(name, prefix);
            const Waveform framed = load_text(name, "a.c", text);
            CHECK(framed.bytes == plain);
            CHECK_THAT(framed.notes.at(0), contains("dropped"));
        }
    }
    CHECK_THAT(refusal("ssd1607", "a.c", with_lut("char a[] = {0x32, @, 0};", 30)),
               contains("leading 0x32 could be the opcode"));
    CHECK_THAT(refusal("ssd1607", "a.c", with_lut("char a[] = {30, @, 0x0A};", 30)),
               contains("could be a count"));
    CHECK_THAT(refusal("ssd1680", "a.c", with_lut("char a[] = {0x99, @, 0x22};", 152)),
               contains("one more than a LUT"));
}

TEST_CASE("a sequence of commands gives its LUT and its registers") {
    for (const char* sequence :
         {"0x12, 0x80, 20, 0x03, 1, 0x15, 0x32, 153, @, 0x04, 3, 0x3F, 0xA6, 0x30, 0x2C, 1, 0x50, 0x3F, 1, 7",
          "0x12, 0x80, 0, 20, 0x03, 0, 1, 0x15, 0x32, 0, 153, @, 0x04, 0, 3, 0x3F, 0xA6, 0x30, 0x2C, 0, 1, "
          "0x50, 0x3F, 0, 1, 7",
          "0x12, 0, 0xFF, 20, 0x03, 2, 0x15, 0, 0x32, 153, @, 0x04, 3, 0x3F, 0xA6, 0x30, 0x2C, 1, 0x50, "
          "0x3F, 1, 7, 0xFE",
          "1, 0x12, 2, 0x03, 0x15, 154, 0x32, @, 4, 0x04, 0x3F, 0xA6, 0x30, 2, 0x2C, 0x50, 2, 0x3F, 7, 0"}) {
        CAPTURE(sequence);
        const std::string text = with_lut(fmt::format("START = [{}]", sequence), 153);
        CHECK(registers_after(load_text("ssd1680", "a.py", text), 153) == "07153FA63050");
        TempDir folder;
        InputFiles files;
        CHECK(identify_waveform(files, {folder.write("a.py", text)}).chip->name == "ssd1680");
    }
    // As long as a whole set.
    CHECK(registers_after(load_text("ssd1680", "a.py", with_lut("S = [0x12, 0, 0x32, 153, @, 0x20, 0]", 153)),
                          153) == "221741A83200");
    CHECK_THAT(refusal("ssd1607", "a.py", with_lut("S = [0x32, 30, @, 0x32, 30, @]", 30)),
               contains("writes 2 LUTs"));
    CHECK_THAT(refusal("ssd1675a", "a.py", with_lut("S = [0x32, 70, @, 4, 1, 0x19]", 70)),
               contains("takes 3 bytes"));

    Watched watched;
    CHECK(registers_after(
              watched.load("ssd1607", "a.py", with_lut("S = [0x2C, 1, 0x70, 0x32, 30, @, 4, 1, 8]", 30)),
              30) == "0800");
    CHECK_THAT(watched.warnings, contains("VCOM as 70"));
}

TEST_CASE("Go slices and arrays are read") {
    for (const char* text :
         {"package p\n\nvar lut = []byte{\n@,\n}\n\nfunc f() {}\n",
          "const n = 30\nvar lut [n]uint8 = [n]uint8{@}\n",
          "func f(x int) {\n\tif x > 1 {\n\t\treturn\n\t}\n\tlut := [...]byte{@}\n\tuse(lut)\n}\n",
          "var s = `\"{`\nvar Opts = Options{\n\tWidth: 122,\n\tFull: epd.LUT{@},\n}\n",
          "func f() { send(0x32, []byte{@}) }\n"}) {
        CAPTURE(text);
        CHECK(lut_in("a.go", with_lut(text, 30)) == sample(30));
    }
    CHECK(lut_in("a.txt", with_lut("var lut = []byte{@}", 30)) == sample(30));
    CHECK(lut_in("a.go", with_lut("var lut = []byte(\"@\")", 30, "\\x{:02x}", "")) == sample(30));
    CHECK(lut_in("a.go", with_lut("var (\n\tfull = []byte{@}\n\tpart = []byte{0x32, @}\n)", 30), "part") ==
          sample(30));
    CHECK_THAT(refusal("ssd1607", "a.go", with_lut("var lut = [32]byte{@}", 30)),
               contains("declared with 32"));
    CHECK_THAT(refusal("ssd1607", "a.go",
                       with_lut("var lut = []byte{@}\nfunc init() {\nlut = append(lut, 1, 2)\n}", 30)),
               contains("is changed here"));
}

TEST_CASE("a devicetree node gives its LUT and its registers") {
    const std::string tree = with_lut(
        "#include <x.h>\n/ {\n#address-cells = <1>;\nepd: panel {\ncompatible = \"solomon,ssd1619a\";\ngdv = "
        "[15];\n"
        "full {\nsdv = [3f a630];\ndummy-line = <0x11>;\ngate-line-width = <9>;\nlut = [@];\n};\n"
        "partial {\nlut = /bits/ 8 <$>;\n};\n};\n};\n",
        70, "{:02x}", " ");
    const std::string both = with_lut(std::string(tree).replace(tree.find('$'), 1, "@"), 70, "{}", " ");
    CHECK(registers_after(load_text("ssd1619a", "a.dts", both, "full"), 70) == "153FA6301109");
    CHECK(registers_after(load_text("ssd1619a", "a.txt", both, "partial"), 70) == "1541A8322C0A");
    CHECK_THAT(refusal("ssd1619a", "a.dts", both), contains("full, partial"));
    CHECK_THAT(refusal("ssd1619a", "a.dts", tree, "full"), contains("a.dts:14: '$' is not a byte"));
    CHECK_THAT(refusal("ssd1619a", "a.dts", both.substr(0, both.size() - 3), "full"),
               contains("ends inside"));
    CHECK_THAT(refusal("ssd1619a", "a.dts", both + "&epd { sdv = [3f a6 30]; };", "partial"),
               contains("sdv of node epd"));

    Watched watched;
    const std::string older = with_lut(
        "p {\ncompatible = \"solomon,ssd1608\";\nsdv = [08];\nlut-initial = [@];\n};", 30, "{:02x}", " ");
    CHECK(registers_after(watched.load("ssd1607", "a.overlay", older), 30) == "0800");
    CHECK_THAT(watched.warnings, contains("for ssd1608"));
}

TEST_CASE_METHOD(Watched, "voltages in arrays of their own are never replaced by defaults") {
    const std::string source = with_lut(
        "char lut[] = {@};\nchar vgh[] = {0x15};\nchar r04[] = {0x3F, 0xA6, 0x30};\n"
        "char common[] = {0x2C, 0x50};\nchar gate_start[] = {0, 0};\n",
        153);
    CHECK_THAT(test::refusal("ssd1680", "a.c", source),
               contains("in common, r04, vgh,") && contains("gate_array"));

    folder.write("a.c", source);
    const std::string set =
        "[[set]]\nfile = 'a.c'\nabove_c = 0\nup_to_c = 9\ngate_array = 'vgh'\nsource_array = 'r04'\n"
        "end_option = 0x22\n";
    const auto registers = [&](const std::string& rest) {
        const Bytes image = load("ssd1680", "b.toml", "format = 1\nchip = 'ssd1680'\n" + rest).bytes;
        return to_hex(set_of(chip_named("ssd1680"), image, 0).subspan(153));
    };
    CHECK(registers(set + "vcom_array = 'common'\n") == "22153FA63050");
    CHECK(registers(set + "vcom = -1\n") == "22153FA63028");
    CHECK(warnings.empty());
    CHECK(registers("vcom = -1\n" + set) == "22153FA63028");
    CHECK_THAT(warnings, contains("in common, which are not used"));
    CHECK_THAT(error_of([&] { return registers(set); }).what(), contains("in common,"));
    CHECK_THAT(error_of([&] { return registers(set + "vcom_array = 'r04'\n"); }).what(),
               contains("takes 1 byte"));
}

TEST_CASE("voltages are noticed in commands and fields and constants beside a LUT") {
    for (const auto& [name, text] : std::map<std::string, std::string>{
             {"commands.c", "char lut[] = {@}; char start[] = {0x11,1,3, 0x03,1,0x15, 0x2C,1,0x50};"},
             {"tail.c", "char lut[] = {@}; char rest[] = {0x22,0x15,0x3F,0xA6,0x30,0x50};"},
             {"fields.c", "char lut[] = {@}; struct w full = {.vgh = 0x15};"},
             {"macros.c", "char lut[] = {@};\n#define VCOM_VALUE 0x50\n"},
             {"typed.rs", "const LUT: [u8; 153] = [@];\nconst GATE_VOLTAGE: u8 = 0x15;"},
             {"keys.py", "W = {'lut': [@], 'vcom': 80}"}}) {
        CAPTURE(name);
        CHECK_THAT(refusal("ssd1680", name, with_lut(text, 153)),
                   contains("defaults would take their place"));
    }
    const std::string others =
        "char lut[] = {@}; char pins[] = {3, 4}; int battery_volts[] = {33, 42};\n"
        "#define GATE_VOLTAGE 0x03\n#define VCOM_SENSE 0x28\nint vcom = 0;";
    CHECK(load_text("ssd1680", "a.c", with_lut(others, 153)).bytes.size() == 159);
}

TEST_CASE("a framed LUT that is as long as a set by chance is not read as one") {
    CHECK_THAT(refusal("ssd1680", "a.c", with_lut("char a[] = {0x32, 153, @, 0x2C, 1, 0x50, 0};", 153)),
               contains("could be the opcode"));
    CHECK_THAT(refusal("ssd1680", "a.c", with_lut("char a[] = {0x32, @, 0, 0x15,0x3F,0xA6,0x30,0x50};", 152)),
               contains("could be the opcode"));
    CHECK_THAT(refusal("ssd1607", "a.c", with_lut("char a[] = {0, 30, @};", 30)),
               contains("could be a count"));
}

TEST_CASE_METHOD(Watched, "defaults in place of what a driver may send by calls are warned of") {
    const auto [name, text] = each_row<std::string, std::string>({
        {"a.c", "char w[] = {@};\nvoid on() { put(3); put(0x11); }"},
        {"a.txt", "char w[] = {@};"},
        {"a.py", "W = [@]\ndef on(bus):\n    bus.put(4, 0x3F, 0xA6, 0x30)\n"},
        {"a.rs", "const W: &[u8] = &[@];\nfn on(b: Bus) { b.put(Cmd::Gate, 0x11); }"},
        {"a.go", "var w = []byte{@}\nfunc on() { put(3, 0x11) }\n"},
        {"a.dts", "/ { p { compatible = \"solomon,x\"; lut = /bits/ 8 <@>; }; };"},
    });
    for (const Chip* chip : waveform_chips()) {
        CAPTURE(name, chip->name);
        warnings.clear();
        const std::string_view separator = name == "a.dts" ? " " : ", ";
        load(chip->name, name, with_lut(text, chip->waveform.lut_size, "0x{:02X}", separator));
        CHECK_THAT(warnings, contains("completed with the chip's defaults"));
        CHECK_THAT(warnings, contains(chip->waveform.format == LutFormat::phases ? "(vsh " : "(vgh "));
    }
}

TEST_CASE_METHOD(Watched, "the warning of defaults names only the keys that nobody gave") {
    folder.write("a.c", with_lut("char w[] = {@};", 70));
    const std::string top = "format = 1\nchip = 'ssd1675a'\nvgh = 19\nvsh1 = 14\nvsh2 = 4\n";
    const std::string set = "[[set]]\nfile = 'a.c'\nabove_c = 0\nup_to_c = 9\nframe_rate_hz = 50\n";
    load("ssd1675a", "b.toml", top + set + "vsl = -14\n");
    load("ssd1675a", "whole.c", with_lut("char w[] = {@};", 76));
    CHECK(warnings.empty());
    load("ssd1675a", "b.toml", top + set);
    CHECK_THAT(warnings, contains("set 0: ") && contains("defaults (vsl -15 V)"));

    warnings.clear();
    const Chip& chip = chip_named("ssd1675a");
    const WaveformRequest with_profile{folder / "a.c", "", default_drive_registers(chip)};
    CHECK(load_waveform(files, chip, with_profile).completed);
    CHECK(warnings.empty());
}

TEST_CASE("the opcode and a LUT that is cut short are not taken for a LUT") {
    for (const Chip* chip : waveform_chips()) {
        CAPTURE(chip->name);
        const std::size_t size = chip->waveform.lut_size;
        for (const auto& [name, text] : std::map<std::string, std::string>{
                 {"a.c", "char a[] = {0x32, @};"},
                 {"a.txt", "0x32, @"},
                 {"a.toml", fmt::format("format = 1\nchip = '{}'\n[[set]]\nabove_c = 0\nup_to_c = 9\n"
                                        "bytes = [0x32, @]",
                                        chip->name)}}) {
            CHECK_THAT(refusal(chip->name, name, with_lut(text, size - 1)),
                       contains("leading 0x32 looks like the opcode"));
        }
        CHECK_THAT(
            refusal(chip->name, "a.py", with_lut(fmt::format("A = [{}, 0x32, @]", size - 1), size - 2)),
            contains("a count and the opcode"));
        // The remedy for a LUT that does begin with that level.
        const Bytes set = load_text(chip->name, "a.py", with_lut("A = [0x32, 0x32, @]", size - 1)).bytes;
        CHECK(to_bytes(std::span(set).subspan(1, size - 1)) == sample(size - 1));
    }
    // The LUT of SSD1677 ends in frame rates, so the shift shows only in the voltages.
    CHECK_THAT(refusal("ssd1677", "a.c", with_lut("char a[] = {0x32, @, 0x22, 0x15,0x3F,0xA6,0x30};", 104)),
               contains("could be the opcode"));
    const std::string whole = with_lut("char a[] = {0x32, @, 0x15,0x3F,0xA6,0x30,0x50};", 104);
    CHECK(load_text("ssd1677", "a.c", whole).bytes.front() == 0x32);
}

TEST_CASE("values in a cast or a call or a bare macro are refused by name") {
    const auto [name, text, message] = each_row<std::string, std::string, std::string>({
        {"a.h", "#pragma once\n#define WAVE ((uint8_t[]){ \\\n@ \\\n})\n", "a.h:2: #define WAVE"},
        {"a.h", "#define WAVE (const unsigned char[30]){@}\n", "const uint8_t WAVE[] = {...}"},
        {"a.h", "#define WAVE \\\n@\n", "#define WAVE"},
        {"a.h", "#define WAVE() {@}\n", "#define WAVE"},
        {"a.c", "#define WAVE @\nchar table[] = {WAVE};\n", "#define WAVE"},
        {"a.c", "#define ON\nconst char *WAVE = (const char[]){@};\n", "write it as WAVE[] = {...}"},
        {"a.cpp", "auto WAVE = std::to_array<uint8_t>({@});\n", "'WAVE' is not read"},
        {"a.py", "WAVE = array('B', [\n@])\n", "write it as WAVE = [...]"},
        {"a.rs", "static WAVE: Lut = Lut::new([@]);\n", "'WAVE' is not read"},
        {"a.go", "var WAVE = newLUT(@)\n", "write it as WAVE = []byte{...}"},
    });
    CAPTURE(text);
    CHECK_THAT(refusal("ssd1607", name, with_lut(text, 30)), contains(message));
    CHECK_THAT(refusal("ssd1607", name, with_lut(text, 30), "WAVE"), contains(message));
}

TEST_CASE("an array that cannot be read does not leave another as the only one") {
    const std::string text = with_lut("#define FULL ((char[]){@})\nchar part[] = {@};\n", 30);
    CHECK_THAT(refusal("ssd1607", "a.h", text), contains("several arrays: FULL, part"));
    CHECK(lut_in("a.h", text, "part") == sample(30));
    CHECK(lut_in("a.py", with_lut("panel = Panel(1, 2, lut=[@])\n", 30)) == sample(30));
    CHECK(lut_in("a.py", with_lut("size = area(1, 2)\nlut = [@]\n", 30)) == sample(30));
}

TEST_CASE_METHOD(Watched, "a bank reads a file once and counts it for each set") {
    folder.write("a.c", with_lut("char a[] = {@}; char b[] = {0x32, @};", 30));
    load("ssd1607", "b.toml",
         "format = 1\nchip = 'ssd1607'\n[[set]]\nfile = 'a.c'\narray = 'a'\n"
         "[[set]]\nfile = './a.c'\narray = 'b'\nabove_c = 0\nup_to_c = 9\n");
    REQUIRE(files.entries().size() == 3);
    CHECK(files.entries()[1].contents == files.entries()[2].contents);
}

TEST_CASE("a row that holds values is never skipped and addresses are never values") {
    const Bytes lut = sample(30);
    const auto row = [&](std::size_t from, std::size_t count) {
        return spell(std::span(lut).subspan(from, count), "0x{:02X}", ",") + "\n";
    };
    const std::string values = "Levels," + row(0, 15) + "Times (0x32)," + row(15, 15);
    for (const char* title :
         {"Waveform 25 C\n", "Waveform,25,C\n", "For VCOM 2 panels\n", "Register 0x32, 20 to 25 C\n"}) {
        CHECK(lut_in("a.csv", title + values) == lut);
    }
    for (const char* words : {"Drive,VSH,0x08\n", "Source,VSH 14 V\n", "Tail: 08 00 00\n", "VCOM (V),-1.7\n",
                              "Gate,18 V\n", "x,18V,14V\n"}) {
        CAPTURE(words);
        CHECK_THAT(refusal("ssd1607", "a.csv", words + values), contains("a.csv:1: "));
    }
    CHECK_THAT(refusal("ssd1607", "a.csv", values + "Voltage: 0x08\n"),
               contains("a.csv:3: this row has values"));

    CHECK(lut_in("a.csv", "Addr,Data\n0x40," + row(0, 16) + "0x50," + row(16, 14)) == lut);
    CHECK_THAT(refusal("ssd1607", "a.csv", "Offset,Data\n0x40," + row(0, 16) + "0x60," + row(16, 14)),
               contains("do not follow on"));
    CHECK_THAT(refusal("ssd1607", "a.csv", "0x40," + row(0, 15) + "0x4F," + row(15, 15)),
               contains("column 1 rises like addresses"));
}

}  // namespace epd::test
