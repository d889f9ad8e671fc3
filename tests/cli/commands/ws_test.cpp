
#include "core/system/output_file.hpp"
#include "tests/cli/rig.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/process.hpp"

namespace epd::test {
namespace {

std::string example_path(std::string_view name) {
    return source_dir() / "profiles/waveforms" / name;
}

/// `epdflash ws` in a folder of its own, with no fixture and no panel in the environment.
struct WsDesk {
    TempDir folder;

    [[nodiscard]] Finished ws(Words words) const {
        words.insert(words.begin(), {EPDFLASH_PROGRAM, "ws"});
        return run({words, {{"EPDFLASH_PANEL", ""}, {"EPDFLASH_FIXTURE", ""}}, "", folder.path()});
    }

    [[nodiscard]] Json json(Words words, int exit_code = 0) const {
        words.emplace_back("--json");
        const Finished finished = ws(words);
        INFO(finished.err);
        REQUIRE(finished.exit_code == exit_code);
        return parse_json(finished.out);
    }

    [[nodiscard]] std::string refusal(const Words& words) const { return json(words, 2)["error"]["message"]; }
};

}  // namespace

TEST_CASE("ws builds an image that shows and clones to the same bytes") {
    const auto [chip, size] = each_row<std::string, std::size_t>({{"ssd1680", 5832},
                                                                  {"ssd1675a", 1975},
                                                                  {"ssd1619a", 1975},
                                                                  {"ssd1607", 242},
                                                                  {"ssd1681", 5832},
                                                                  {"ssd1683", 5640},
                                                                  {"ssd1680a", 5640},
                                                                  {"ssd1675b", 3960},
                                                                  {"ssd1677", 3910},
                                                                  {"ssd1608", 242}});
    const WsDesk desk;
    Json built = desk.json({"build", example_path(chip + "-example.toml"), "--output", "image.bin"});
    const Bytes image = slurp_bytes(desk.folder / "image.bin");
    CHECK(image.size() == size);
    CHECK(built["command"] == "ws build");
    CHECK(built["chip"] == chip);
    CHECK(built["result"]["sha256"] == sha256(image));
    CHECK(built["warnings"].empty());

    CHECK(desk.ws({"show", "image.bin", "--chip", chip, "--manifest", "clone.toml"}).exit_code == 0);
    CHECK(desk.ws({"build", "clone.toml", "--output", "clone.HEX"}).exit_code == 0);
    CHECK(slurp(desk.folder / "clone.HEX").ends_with(":00000001FF\n"));
    CHECK(desk.json({"show", "clone.HEX", "--compare", "image.bin"})["result"]["identical"] == true);
}

TEST_CASE("ws show decodes a bank for people and for scripts") {
    const WsDesk desk;
    const Words words{"show", example_path("ssd1675a-example.toml"), "--at", "-5,5", "--svg", "a.svg"};
    const Finished text = desk.ws(words);
    CHECK_THAT(text.out, contains("SSD1675A image of 1975 bytes, 3 of 25 sets") &&
                             contains("3.79 s at 50.1 Hz") && contains("-5.5 C selects set 0."));
    CHECK(slurp(desk.folder / "a.svg").starts_with("<svg"));

    Json result = desk.json(words)["result"];
    CHECK(result["selected_set"] == 0);
    CHECK(result["coverage"][1] == Json{{"above_c", 10}, {"up_to_c", 30}, {"set", 1}});
    CHECK(result["sets"][1]["frames"] == 190);
    CHECK(result["sets"][1]["vsl_volts"] == -15);
    CHECK(result["sets"][1]["vsl_code"] == 0x32);
    CHECK(result["sets"][1]["dummy_lines"] == 48);
    CHECK(result["sets"][1]["refresh_estimated"] == false);
    CHECK_THAT(desk.ws({"show", example_path("ssd1680-example-set.txt")}).out,
               contains("about 3.80 s") && contains("estimates"));
}

TEST_CASE("ws show warns of a gap and lists what differs") {
    WsDesk desk;
    std::string bank = slurp(example_path("ssd1680-example.toml"));
    desk.folder.write("gap.toml", bank.replace(bank.find("up_to_c = 10"), 12, "up_to_c = 5"));
    const Words words{"show", "gap.toml", "--at", "7", "--compare", example_path("ssd1680-example.toml")};
    CHECK_THAT(desk.ws(words).err, contains("no set applies above 5 C up to 10 C"));
    Json reply = desk.json(words);
    CHECK(reply["result"].at("selected_set").is_null());
    CHECK(reply["result"]["identical"] == false);
    CHECK(reply["result"]["differences"][1] == "range 0: byte 2 (offset 5726) is 05, expected 0A");
}

TEST_CASE("ws show takes the chip from the length unless a panel decides and completes") {
    WsDesk desk;
    desk.folder.write("lut.py", "slow = [1] * 70\nfast = [2] * 70");
    CHECK_THAT(desk.ws({"show", "lut.py", "--array", "fast"}).out,
               contains("fit both SSD1675A and SSD1619A"));

    Json reply = desk.json({"show", "lut.py", "--array", "fast", "--panel", "inky-what"});
    CHECK(reply["chip"] == "ssd1619a");
    CHECK(reply["panel"] == "inky-what");
    CHECK(reply["result"]["sets"][0]["bytes"] == to_hex(Bytes(70, 2)) + "1730AC220704");
    CHECK_THAT(reply["result"]["notes"][0].get<std::string>(), contains("from the profile"));
    CHECK_THAT(desk.refusal({"show", "lut.py"}), contains("slow, fast"));
}

TEST_CASE("ws refuses what it cannot do before it writes anything") {
    WsDesk desk;
    const std::string bank = example_path("ssd1680-example.toml");
    const std::string set = example_path("ssd1680-example-set.txt");
    desk.folder.write("golden.bin", Bytes(5832));
    CHECK_THAT(desk.refusal({"build", bank}), contains("--output is missing"));
    CHECK_THAT(desk.refusal({"build", bank, "--output", "a.c"}), contains("would be binary"));
    CHECK_THAT(desk.refusal({"build", set, "--output", "a.bin"}), contains("no temperature range"));
    CHECK_THAT(desk.refusal({"build", bank, "--output", "a.bin", "--panel", "inky-what"}),
               contains("is for SSD1680"));
    CHECK_THAT(desk.refusal({"show", bank, "--chip", "ssd1680", "--panel", "inky-what"}),
               contains("--chip says"));
    CHECK_THAT(desk.refusal({"show", set, "--at", "20"}), contains("no temperature range"));
    CHECK_THAT(desk.refusal({"show", bank, "--svg", "a.svg", "--manifest", "no/a.toml"}),
               contains("no/a.toml"));
    CHECK_THAT(desk.refusal({"show", "golden.bin", "--manifest", "./golden.bin"}),
               contains("would overwrite"));
    CHECK(slurp_bytes(desk.folder / "golden.bin") == Bytes(5832));
    CHECK(std::distance(std::filesystem::directory_iterator(desk.folder.path()), {}) == 1);
}

TEST_CASE("ws show reads every real waveform as its chip's") {
    const auto reference = reference_data();
    if (!reference) {
        return;
    }
    const WsDesk desk;
    const std::map<std::string, std::string> earlier{
        {"ssd1619a", "ssd1675a"}, {"ssd1681", "ssd1680"}, {"ssd1608", "ssd1607"}};
    for (const char* folder : {"waveforms", "more/waveforms"}) {
        for (const auto& entry : std::filesystem::directory_iterator(*reference / folder)) {
            const std::string name = entry.path().filename();
            const std::string chip = name.substr(0, name.find('_'));
            CAPTURE(name);
            const Json shown = desk.json({"show", entry.path()});
            CHECK(shown["chip"] == (earlier.contains(chip) ? earlier.at(chip) : chip));
            CHECK(shown["result"]["sets"][0]["frames"] > 0);
            CHECK(shown["result"]["sets"][0].value("display_mode", 0) == (chip == "ssd1683" ? 2 : 0));
        }
    }
}

TEST_CASE("the tables of SSD1683 are read by their mode and its ranges are whole degrees") {
    const WsDesk desk;
    const Json set = desk.json({"show", example_path("ssd1683-example-set.txt")})["result"]["sets"][0];
    CHECK(set["display_mode"] == 1);
    CHECK(set["refresh_s"] == Approx(190 / 50.0));
    CHECK(desk.json({"show", example_path("ssd1683-example-set.txt"), "--mode2-sets",
                     "all"})["result"]["sets"][0]["display_mode"] == 2);
    CHECK(desk.ws({"build", example_path("ssd1683-example.toml"), "--output", "image.bin"}).exit_code == 0);
    CHECK(to_hex(ByteView(slurp_bytes(desk.folder / "image.bin")).subspan(5592, 8)) == "800A0A1E1E7F0000");
    std::string bank = slurp(example_path("ssd1683-example.toml"));
    write_file(desk.folder / "half.toml", bank.replace(bank.find("up_to_c = 10"), 12, "up_to_c = 10.5"));
    CHECK_THAT(desk.refusal({"show", "half.toml"}), contains("whole degrees"));
}

TEST_CASE("a later chip's lengths do not change what a file means") {
    const WsDesk desk;
    // Commands that hold a LUT of SSD1675A, and are as long as a set of SSD1675B.
    Bytes commands{0x32, 70};
    commands.resize(72, 0x11);
    append(commands, Bytes{0x04, 3, 0x41, 0xA8, 0x32});
    while (commands.size() < 107) {
        append(commands, Bytes{0x3C, 1, 0x03});
    }
    write_file(desk.folder / "init.bin", commands);
    const Json shown = desk.json({"show", "init.bin"});
    CHECK(commands.size() == 107);
    CHECK(shown["chip"] == "ssd1675a");
}
}  // namespace epd::test
