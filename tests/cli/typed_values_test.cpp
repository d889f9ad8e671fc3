// A value on the command line is burned or recorded only if it was meant as one.

#include "core/otp/user_id.hpp"
#include "tests/cli/modules/support.hpp"

namespace epd::test {

TEST_CASE("an option or a template in place of a value is refused with the way to write it") {
    const auto [line, message, hint] = each_row<std::string, std::string, std::string>({
        {"program-user-id --yes --text -h", "followed by -h", "--text=-h"},
        {"program-user-id --yes --text -V", "followed by -V", "--text=-V"},
        {"program-user-id --yes --text --dry-run", "followed by --dry-run", "--text=--dry-run"},
        {"program-user-id --yes --text= -h", "followed by -h", "--text=-h"},
        {"program-user-id --yes --text A --unit -h", "followed by -h", "--unit=-h"},
        {"program-user-id --yes --text A --work-order -h", "followed by -h", "--work-order=-h"},
        {"program-user-id --yes --text A{serial}", "fill in {serial}", "--hex 417B73657269616C7D"},
        {"program-user-id --yes --text=L7{serial:06}", "fill in {serial:06}", "epdflash run"},
        {"program-user-id --yes --text {Lable}", "fill in {Lable}", "epdflash run"},
        {"program-user-id --yes --hex {serial:04X}", "fill in {serial:04X}", "epdflash run"},
        {"program-user-id --yes --text A --unit SN{serial}", "fill in {serial}", "write the value out"},
        {"run job.toml --yes --unit {label}", "fill in {label}", "write the value out"},
        {"run job.toml --yes --work-order WO{date}", "fill in {date}", "write the value out"},
    });
    CAPTURE(line);
    Rig rig({.fixture = "sim"});
    failed(rig.run(words(line)), 2, message, hint);
    CHECK(rig.burned().empty());
}

TEST_CASE("a value that only resembles an option or a template is burned") {
    const auto [option, id] = each_row<std::string, std::string>({
        {"--text -A1", "-A1"},
        {"--text=-h", "-h"},
        {"--text=--yes", "--yes"},
        {"--text {7}", "{7}"},
        {"--text {serial", "{serial"},
    });
    Rig rig({.fixture = "sim"});
    passes(rig, words("program-user-id --yes " + option));
    CHECK(id_as_text(rig.otp("user-id.bin")) == id);
}

TEST_CASE("a single command records a scanned label without its framing") {
    Rig rig({.fixture = "sim"});
    passes(rig, words("program-user-id --yes --text A --unit ]C1SN1\r"));
    CHECK(rig.run(words("report --simulated --jsonl units.jsonl")).exit_code == 0);
    CHECK(parse_json(slurp(rig.home / "units.jsonl")).at("label") == "SN1");
}

TEST_CASE("a profile whose init resets the chip draws a warning") {
    const auto [lines, warns] = each_row<std::string, bool>({
        {"init = ['3C=01', '12']", true},
        {"before_burn = ['12', '39=03']\nafter_burn = ['39=00']", true},
        {"init = ['3C=12']", false},
    });
    Rig rig({.panel = toml_file("chip = 'ssd1680'\n" + lines), .fixture = "sim"});
    const Ran ran = rig.run({"init"});
    CHECK(ran.exit_code == 0);
    CHECK((ran.json().at("warnings").dump().find("0x12") != std::string::npos) == warns);
}

}  // namespace epd::test
