#include "core/waveform/image.hpp"
#include "tests/core/waveform/support.hpp"

namespace epd::test {
namespace {

std::string head(std::string_view chip) {
    return fmt::format("format = 1\nchip = \"{}\"\n", chip);
}

std::string set(std::size_t size, std::string_view keys = "above_c = 0\nup_to_c = 50") {
    return fmt::format("[[set]]\n{}\nbytes = \"{}\"\n", keys, to_hex(sample(size), " "));
}

std::string tail_of(std::string_view chip, const Waveform& image, std::size_t index) {
    return to_hex(set_of(chip_named(chip), image.bytes, index).subspan(chip_named(chip).waveform.lut_size));
}

}  // namespace

TEST_CASE("a bank puts sets and ranges where the OTP map has them") {
    TempDir folder;
    folder.write("lot 7/cold.c", "char cold[] = {" + spell(sample(159), "{}") + "};");
    folder.write("lot 7/two.py", "a = [1] * 159\nb = [2] * 159");
    const Path bank = folder.write(
        "lot 7/bank.toml",
        head("SSD1680") +
            "[[set]]\nfile = \"cold.c\"\nabove_c = -128\nup_to_c = 5\n"
            "[[set]]\nindex = 35\nfile = \"two.py\"\narray = \"b\"\nabove_c = 33\nup_to_c = 127.9\n");
    Bytes expected = sample(159);
    expected.resize(5565);
    expected.resize(5724, 2);
    append(expected, Bytes{0x00, 0x08, 0x05});
    expected.resize(5829);
    append(expected, Bytes{0x10, 0xF2, 0x7F});

    InputFiles files;
    const Waveform image = load_image(files, chip_named("ssd1680"), {bank});
    CHECK(image.bytes == expected);
    CHECK(image.notes.empty());
    CHECK(files.entries().size() == 3);
}

TEST_CASE("a bare LUT is completed from its set then the bank then the profile then the defaults") {
    TempDir folder;
    const Path bank =
        folder.write("b.toml", head("ssd1675a") + "vsh1 = 14\nvsh2 = 4\n" +
                                   set(70, "above_c = 0\nup_to_c = 9\nvsh1 = 13") + set(70) + set(70));
    const Waveform image =
        load_file("ssd1675a", {bank, "", {{Op::source_voltage, {0x30, 0xAC, 0x22}}, {Op::line_width, {4}}}});
    CHECK(tail_of("ssd1675a", image, 0) == "17379E223004");
    CHECK(tail_of("ssd1675a", image, 1) == "173C9E223004");
    CHECK(image.notes.at(0) ==
          "set 0: a LUT alone, completed with vsh1 13 V from the set's keys; vsh2 4 V from the bank; "
          "vsl -11 V, line_width 4 from the profile; vgh 20 V, dummy_lines 48 from the chip's defaults");
    CHECK_THAT(image.notes.at(1), contains("sets 1, 2: "));
}

TEST_CASE("a whole set keeps its own registers unless its own keys say otherwise") {
    const Waveform image = load_text(
        "ssd1680", "b.toml",
        head("ssd1680") + "vgh = 15\n" + set(159) + set(159, "above_c = 0\nup_to_c = 9\nvcom = -1"));
    const std::string own = to_hex(ByteView(sample(159)).subspan(153));
    CHECK(tail_of("ssd1680", image, 0) == own);
    CHECK(tail_of("ssd1680", image, 1) == own.substr(0, 10) + "28");
    CHECK_THAT(image.notes.at(0), contains("from its own bytes"));
    CHECK_THAT(image.notes.at(1), contains("vcom -1 V from the set's keys"));
}

TEST_CASE("a bank's frame rate is for its own gate lines or else the panel's") {
    TempDir folder;
    const auto load = [&](const std::string& keys) {
        return load_file("ssd1675a",
                         {folder.write("b.toml", head("ssd1675a") + keys + set(70)), "", {}, 152});
    };
    const Waveform for_panel = load("frame_rate_hz = 50\n");
    CHECK(tail_of("ssd1675a", for_panel, 0).substr(8) == "110D");
    CHECK_THAT(joined(for_panel.notes), contains("152 gate lines"));
    CHECK(tail_of("ssd1675a", load("frame_rate_hz = 50\ngates = 296\n"), 0).substr(8) == "300A");
}

TEST_CASE("set 0 of SSD1607 has no range") {
    const Waveform plain = load_text("ssd1607", "b.toml", head("ssd1607") + set(32, "") + set(32));
    CHECK(to_hex(ByteView(plain.bytes).subspan(224, 6)) == "000032000000");

    const Waveform ranged =
        load_text("ssd1607", "b.toml", head("ssd1607") + set(32, "above_c = -128\nup_to_c = 0") + set(32));
    CHECK(ranged.bytes == plain.bytes);
    CHECK_THAT(joined(ranged.notes), contains("set 0: ") && contains("wherever no other set matches"));
    CHECK_THAT(
        refusal("ssd1607", "b.toml", head("ssd1607") + set(32, "above_c = 10\nup_to_c = 20") + set(32)),
        contains("b.toml:4: the other sets take every temperature"));
}

TEST_CASE("inline bytes may be a list or have comments") {
    const Bytes expected = load_text("ssd1607", "b.toml", head("ssd1607") + set(32, "")).bytes;
    const auto load = [](const std::string& bytes) {
        return load_text("ssd1607", "bank", head("ssd1607") + "[[set]]\nbytes = " + bytes).bytes;
    };
    CHECK(load("[" + spell(sample(32), "{}") + "]") == expected);
    CHECK(load("'''" + spell(sample(32), "{:02x}", " # 7\n") + "'''") == expected);
}

TEST_CASE("a bank with a fault is refused with its line and the cause") {
    std::string too_many = head("ssd1675a");
    for (int i = 0; i < 26; ++i) {
        too_many += set(76);
    }
    const std::string start = head("ssd1675a");
    const std::string range = "[[set]]\nabove_c = 0\nup_to_c = 1\n";
    const auto [text, expected] = each_row<std::string, std::string>({
        {head("ssd1619a") + set(76), "b.toml:2: the bank is for SSD1619A, not SSD1675A"},
        {head("ssd1675") + set(76), "b.toml:2: unknown chip"},
        {head("ssd1621") + set(76), "has no waveform OTP"},
        {"format = 1\n" + set(76), "chip"},
        {start, "the bank has no sets"},
        {too_many, "b.toml:103: too many sets: SSD1675A holds 25"},
        {start + set(76, ""), "b.toml:3: set 0 has no temperature range"},
        {start + set(76, "above_c = 0"), "b.toml:4: the range has no up_to_c"},
        {start + set(76, "above_c = 5\nup_to_c = 5"), "b.toml:5: no temperature is above 5 C up to 5 C"},
        {start + set(76, "above_c = 5\nupto_c = 9"), "up_to_c"},
        {start + set(76, "range_bytes = '00 00'"), "three bytes"},
        {start + set(76) + set(76, "index = 0\nabove_c = 0\nup_to_c = 1"), "b.toml:8: set 0 is given twice"},
        {start + "vcom = -1\n" + set(76), "b.toml:3: the waveform sets of SSD1675A have no place for vcom"},
        {start + set(107), "b.toml:6: 107 bytes is an SSD1675B set"},
        {start + set(159), "159 bytes is an SSD1680 or SSD1681 set, not a waveform for SSD1675A"},
        {start + set(1975), "a whole image, not one set"},
        {start + range, "the set has no waveform"},
        {start + range + "bytes = '80 4G'", "'4G' is not a byte"},
        {start + range + "bytes = [1, 256]", "out of range"},
        {start + range + "bytes = '80'\nfile = 'a'", "both file and bytes"},
        {start + range + "file = 'gone.c'", "gone.c"},
        {start + range + "file = 'b.toml'", "this is a bank, not one set"},
    });
    CHECK_THAT(refusal("ssd1675a", "b.toml", text), contains(expected));
}

TEST_CASE("a lone set is not an image and a segment driver takes no waveform") {
    TempDir folder;
    InputFiles files;
    const Path path = folder.write("a.bin", sample(76));
    CHECK_THAT(error_of([&] { return load_image(files, chip_named("ssd1675a"), {path}); }).what(),
               contains("not an SSD1675A image of 1975 bytes"));
    CHECK(error_of([&] { return load_file("ssd1621", {path}); }).outcome() == Outcome::unsupported);
}

TEST_CASE("the real waveforms are accepted for their own chip and for no other size") {
    const auto reference = reference_data();
    if (!reference) {
        return;
    }
    int accepted = 0;
    for (const auto& entry : std::filesystem::directory_iterator(*reference / "waveforms")) {
        const std::string name = entry.path().filename().string();
        const std::string chip = name.substr(0, name.find('_'));
        CAPTURE(name);
        const std::string other = chip == "ssd1680" ? "ssd1675a" : "ssd1680";
        CHECK_THAT(error_of([&] { return load_file(other, {entry.path()}); }).what(),
                   contains("SSD" + chip.substr(3, 4)));
        if (chip != "ssd1675b") {
            const Bytes bytes = slurp_bytes(entry.path());
            CHECK(to_hex(load_file(chip, {entry.path()}).bytes).starts_with(to_hex(bytes)));
            ++accepted;
        }
    }
    CHECK(accepted >= 9);
}

}  // namespace epd::test
