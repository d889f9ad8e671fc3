// Any chip that the datasheets allow: a good module is programmed, and a bad one is never passed.
#include "transports/sim/traits.hpp"

#include <random>
#include <sstream>

#include <fmt/format.h>

#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

bool has(const Words& traits, const std::string& trait) {
    return std::ranges::count(traits, trait) > 0;
}

/// All but the two that need another jig or make another chip.
Words workable_traits() {
    Words traits(sim::trait_names().begin(), sim::trait_names().end());
    std::erase(traits, "sdo-apart");
    std::erase(traits, "384-gates");
    return traits;
}

bool gives_crc(const Words& traits) {
    return !has(traits, "no-crc") && !has(traits, "crc-is-status");
}

/// Each trait alone, and then seeded combinations. EPDFLASH_TRAIT_SETS says how many. Without it, the later
/// chips get two combinations.
std::vector<Words> trait_sets(unsigned seed) {
    std::vector<Words> sets;
    for (const std::string& name : workable_traits()) {
        sets.push_back({name});
    }
    const char* wanted = std::getenv("EPDFLASH_TRAIT_SETS");
    if (seed > 6 && wanted == nullptr) {
        return {{"load-hidden", "slot-from-register"},
                {"lut-is-set", seed % 2 == 0 ? "no-crc" : "read-stays"}};
    }
    std::mt19937 random(seed);
    for (int count = wanted != nullptr ? std::stoi(wanted) : 2; count > 0; --count) {
        Words& set = sets.emplace_back(workable_traits());
        std::erase_if(set, [&](const std::string& /*name*/) { return random() % 2 == 0; });
    }
    return sets;
}

std::string method_for(const std::string& chip, const Words& traits) {
    if (chip != "ssd1607" && !has(traits, "load-hidden")) {
        return "dump";
    }
    if (!has(traits, "no-0x33")) {
        return "sets";
    }
    return chip == "ssd1607" || !gives_crc(traits) ? "none" : "crc";
}

RigSpec module_with(const std::string& chip, const Words& traits, const Words& faults = {}) {
    return {.panel = chip,
            .fixture = chip == "ssd1607" ? toml_file("adapter = 'sim'\nbus = '8080'") : "sim",
            .faults = faults,
            .traits = traits};
}

Words with(Words command, const Words& more) {
    command.insert(command.end(), more.begin(), more.end());
    return command;
}

/// What the line gives for such a chip, once it has a first article.
Words line_options(const std::string& chip, const Words& traits) {
    const std::string method = method_for(chip, traits);
    if (method == "dump" || method == "sets") {
        return {};
    }
    if (method == "none") {
        return {"--assume-blank"};
    }
    Rig first(module_with(chip, traits));
    const auto json = fails(first, {"program-ws-otp", example_bank(chip), "--assume-blank", "--yes"}, 7,
                            "was sent", "--expect-crc");
    return {"--assume-blank", "--expect-crc", json.at("result").at("crc").get<std::string>()};
}

Bytes bank_image(const std::string& chip) {
    const TempDir home;
    REQUIRE(run(program(home, {"ws", "build", example_bank(chip), "--output", "image.bin"})).exit_code == 0);
    return slurp_bytes(home / "image.bin");
}

void program_waveform_on(Rig& rig, const std::string& chip, const Words& traits) {
    const std::string method = method_for(chip, traits);
    const Words burn{"program-ws-otp", example_bank(chip), "--yes"};
    const Words compare{"read-otp", "--compare", example_bank(chip)};
    const Words options = line_options(chip, traits);
    if (!options.empty()) {
        fails(rig, burn, 6, "cannot be seen to be blank", "--assume-blank");
        CHECK(rig.count("VPP on") == 0);
    }
    if (method == "none") {
        CHECK(fails(rig, with(burn, options), 7, "was sent").at("result").at("verified_by") == "none");
        fails(rig, compare, 6, "cannot be compared");
        return;
    }
    const Words check = method == "crc" ? with(compare, {options[1], options[2]}) : compare;
    CHECK(rig.run(check).exit_code == 1);
    CHECK(passes(rig, with(burn, options)).at("verified_by") == method);
    CHECK(passes(rig, with(burn, options)).at("burned") == false);
    CHECK(passes(rig, check).at("verified_by") == method);
}

}  // namespace

TEST_CASE("a good module is programmed and read and drawn whatever its traits") {
    const auto [chip, seed] = each_row<std::string, unsigned>({{"ssd1680", 1},
                                                               {"ssd1675a", 2},
                                                               {"ssd1619a", 3},
                                                               {"ssd1607", 4},
                                                               {"ssd1683", 7},
                                                               {"ssd1680a", 8},
                                                               {"ssd1675b", 9},
                                                               {"ssd1677", 10}});
    const Bytes image = bank_image(chip);
    for (const Words& traits : trait_sets(seed)) {
        CAPTURE(chip, traits);
        Rig rig(module_with(chip, traits));
        program_waveform_on(rig, chip, traits);
        CHECK(rig.otp("waveform.bin") == image);

        const std::string method = method_for(chip, traits);
        Words lut;
        if (method == "crc" || method == "none") {
            fails(rig, {"vcom-sense"}, 6, "own set cannot be used", "--lut");
            lut = {"--lut", example_bank(chip)};
        }
        CHECK(passes(rig, with(words("vcom-sense"), lut)).at("vcom_volts") == -1.8);
        if (chip == "ssd1675b" || chip == "ssd1677") {
            fails(rig, words("program-vcom-otp --spare --yes"), 6, "no spare VCOM");
            passes(rig, with(words("program-vcom-otp --yes"), lut));
            CHECK(to_hex(rig.otp("vcom.bin")) == "4800");
        } else {
            passes(rig, words("program-vcom-otp --volts -1.2 --yes"));
            passes(rig, with(words("program-vcom-otp --spare --yes"), lut));
            CHECK(to_hex(rig.otp("vcom.bin")) == (chip == "ssd1607" ? "3C5A" : "3048"));
        }
        passes(rig, words(chip == "ssd1607" ? "program-user-id --waveform-version 5 --yes"
                                            : "program-user-id --text L7 --yes"));
        CHECK(passes(rig, {"read-otp"}).at("vcom_volts") == -1.8);
        CHECK(rig.otp("waveform.bin") == image);

        const Ran drawn = rig.run(words("draw --pattern card"));
        CHECK(drawn.exit_code == 0);
        CHECK(drawn.json().at("warnings").empty());

        Words visible = traits;
        if (!gives_crc(traits) && !has(traits, "no-crc")) {
            visible.emplace_back("no-crc");
        }
        std::erase_if(visible, [&, old = chip == "ssd1607"](const std::string& trait) {
            const Words seen = words(old ? "no-0x33 read-stays soft-reset-clears"
                                         : "load-hidden lut-is-set no-0x33 no-crc read-stays");
            return !has(seen, trait) || (trait == "lut-is-set" && has(traits, "no-0x33"));
        });
        CHECK_THAT(passes(rig, {"doctor"}).at("traits").get<Words>(),
                   Catch::Matchers::UnorderedEquals(visible));
    }
}

TEST_CASE("a chip whose waveform cannot be burned gets its other burns under every trait at once") {
    const std::string chip = each_of({"ssd1681", "ssd1608"});
    Words traits = workable_traits();
    std::erase(traits, each_of({"no-0x33", "lut-is-set"}));
    Rig rig(module_with(chip, traits));
    seed(rig, "waveform.bin", bank_image(chip));
    passes(rig, words("program-vcom-otp --volts -1.2 --yes"));
    passes(rig, {"program-vcom-otp", "--spare", "--lut", example_set(chip), "--yes"});
    CHECK(to_hex(rig.otp("vcom.bin")) == (chip == "ssd1608" ? "3C5A" : "3048"));
    CHECK(rig.run({"read-otp", "--compare", example_bank(chip)}).exit_code ==
          (has(traits, "no-0x33") ? 6 : 0));
    passes(rig, words("draw --pattern card"));
}

TEST_CASE("no trait lets a faulty module pass") {
    const auto [chip, seed] = each_row<std::string, unsigned>({{"ssd1680", 5}, {"ssd1607", 6}});
    for (const Words& traits : trait_sets(seed)) {
        const Words burn = with({"program-ws-otp", example_bank(chip), "--yes"}, line_options(chip, traits));
        for (const char* fault : {"dead-vpp", "weak-bit", "removed-in-burn", "noisy-link"}) {
            CAPTURE(chip, traits, fault);
            Rig rig(module_with(chip, traits, {fault}));
            CHECK(rig.run(burn).exit_code != 0);
            CHECK(rig.run(words("program-vcom-otp --volts -1.8 --yes")).exit_code != 0);
            CHECK_FALSE(rig.vpp_is_on());
        }
    }
}

TEST_CASE("every trait at once works at the pins of each adapter") {
    const std::string fixture = each_of({"ft232h", "ch341a-3wire"});
    Words traits = workable_traits();
    std::erase(traits, "no-0x33");
    Rig rig({.fixture = fixture, .traits = traits});
    rig.bench().site().module.speed = 100;
    const auto result = passes(rig, {"program-ws-otp", example_bank("ssd1680"), "--vcom", "sensed", "--yes"});
    CHECK(result.at("verified_by") == "sets");
    CHECK(result.at("crc").is_null());
    passes(rig, words("program-user-id --text L7 --yes"));
    CHECK(passes(rig, {"read-otp"}).at("vcom_in_use_volts") == -1.8);
}

TEST_CASE("BUSY is watched for 10 ms after every reset unless close looks after the first showed none") {
    const auto [fixture, traits, watches] =
        each_row<std::string, Words, int>({{"ft232h", {}, 1},
                                           {"ch341a", {}, 4},
                                           {"ft232h", {"busy-after-reset"}, 4},
                                           {"ch341a", {"busy-after-reset"}, 4}});
    CAPTURE(fixture, traits);
    Rig rig({.fixture = fixture, .traits = traits});
    passes(rig, words("program-user-id --text L7 --yes --trace trace"));
    std::istringstream trace(slurp(rig.home / "trace"));
    std::vector<double> waits_ms;
    double released = 0;
    for (std::string line; std::getline(trace, line);) {
        if (line.find("released") != std::string::npos) {
            released = std::stod(line);
        } else if (line.find("soft reset") != std::string::npos) {
            waits_ms.push_back(std::stod(line) - released);
        }
    }
    CHECK(waits_ms.size() == 4);
    CHECK(std::ranges::count_if(waits_ms, [](double ms) { return ms >= 8; }) == watches);
}

TEST_CASE("the spare waveform bank is burned on a chip that takes its slot from the register") {
    Rig rig(module_with("ssd1607", {"slot-from-register", "vpp-from-reset"}));
    passes(rig, burn_image(plain_image("ssd1607")));
    passes(rig, burn_image(plain_image("ssd1607", 0x20), "--spare --yes"));
    CHECK(rig.otp("waveform.bin") == plain_image("ssd1607"));
    CHECK(rig.otp("waveform-spare.bin") == plain_image("ssd1607", 0x20));
}

TEST_CASE("the late order burns nothing on a chip that needs VPP from the reset and says what to do") {
    Rig rig(
        {.fixture = toml_file("adapter = 'sim'\nvpp_order = 'late'\n[sim]\ntraits = ['vpp-from-reset']")});
    fails(rig, burn_image(plain_image("ssd1680")), 1, "changed no bit", "vpp_order = \"datasheet\"");
    fails(rig, words("status --sim-trait no-such"), 2, "unknown trait", "load-hidden");
}

}  // namespace epd::test
