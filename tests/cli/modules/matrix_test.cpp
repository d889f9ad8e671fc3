// Every chip through every operation, on every bus and adapter.
#include "tests/cli/modules/matrix.hpp"

#include <cstdlib>

#include <fmt/core.h>

#include "core/system/output_file.hpp"
#include "tests/cli/modules/support.hpp"
#include "tests/transports/sim/replay.hpp"

namespace epd::test {
namespace {

bool is_among(const std::string& word, const std::string& list) {
    return std::ranges::count(words(list), word) > 0;
}

/// The shipped fixture where there is one.
std::string fixture_for(const std::string& adapter, const std::string& bus) {
    static const std::map<std::string, std::string> shipped{
        {"ftdi spi4", "ft232h"},       {"ftdi spi3", "ft232h-3wire"},  {"ftdi 8080", "ft232h-8080"},
        {"ftdi 6800", "ft232h-6800"},  {"ftdi spi32", "ft232h-spi32"}, {"ch341 spi4", "ch341a"},
        {"ch341 spi3", "ch341a-3wire"}};
    if (const auto found = shipped.find(adapter + " " + bus); found != shipped.end()) {
        return found->second;
    }
    return toml_file(fmt::format("adapter = '{}'\nbus = '{}'\n{}", adapter, bus,
                                 adapter == "sim" ? "" : "[pins]\ncs = 'D0'\nreset = 'D2'"));
}

Words command_for(const MatrixRow& row, const std::string& chip) {
    Words command = words(row.command);
    const std::map<std::string, std::string> texts{
        {"WRITE", chip == "ssd1621" ? "10=000001" : "11=03"},
        {"READ", chip == "ssd1621" ? "0B/3" : "2D/2"},
        {"VERSION", is_among(chip, "ssd1675a ssd1619a") ? "0102"
                    : is_among(chip, "ssd1607 ssd1608") ? "5"
                                                        : "01020304"},
        {"CODE", "01020304"}};
    for (std::string& word : command) {
        if (word == "FILE" || word == "BANK") {
            word = chip == "ssd1621" ? example_bank("ssd1680")
                                     : binary_file(word == "FILE" ? plain_set(chip) : plain_image(chip));
        } else if (texts.contains(word)) {
            word = texts.at(word);
        }
    }
    if (row.command.starts_with("program-")) {
        command.emplace_back("--yes");
    }
    if (row.command.find("vcom") != std::string::npos) {
        command.insert(command.end(), {"--seconds", "1"});
    }
    return command;
}

/// Unless EPDFLASH_FULL_MATRIX is set, a later chip gets the simulator and one other link, and the long RAM
/// test gets few adapters.
bool is_sampled(const std::string& what, const std::string& link) {
    static const std::multimap<std::string, std::string> links{
        {"ssd1681", "sim spi4"},   {"ssd1681", "ch341 spi3"},         {"ssd1683", "sim spi3"},
        {"ssd1683", "ch341 spi4"}, {"ssd1680a", "sim spi4"},          {"ssd1680a", "ftdi spi3"},
        {"ssd1675b", "sim spi4"},  {"ssd1675b", "ftdi spi4"},         {"ssd1677", "sim spi3"},
        {"ssd1677", "ftdi spi4"},  {"ssd1608", "sim spi4"},           {"ssd1608", "sim 6800"},
        {"ssd1608", "ftdi 8080"},  {"ram-test", "ssd1675b ftdi spi4"}};
    const auto [first, last] = links.equal_range(what);
    return first == last || std::getenv("EPDFLASH_FULL_MATRIX") != nullptr ||
           std::any_of(first, last, [&](const auto& entry) { return entry.second == link; });
}

/// What a useful hint names when `chip` lacks the operation: a chip that has it, or its own way to draw.
std::string alternative_to(const MatrixRow& row, const std::string& chip) {
    if (row.command.starts_with("draw") && chip == "ssd1621") {
        return "--segments";
    }
    if (std::ranges::count(chip_named(chip).withheld, row.features.front(), &Withheld::feature) > 0) {
        return "read-lut";
    }
    return row.chips == "ssd1621" ? "SSD1621" : "SSD1680";
}

/// With nothing attached, so that looking for the adapter would end with another code. A link is refused
/// before the operation is looked at, so the links take the operations in turn, unless EPDFLASH_FULL_MATRIX
/// is set.
void check_no_link(const std::string& chip, const std::string& fixture, const std::string& hint) {
    const TempDir home;
    const bench::Bench nothing;
    static std::size_t turn = 0;
    const std::size_t index = turn++ % matrix_rows().size();
    const bool full = std::getenv("EPDFLASH_FULL_MATRIX") != nullptr;
    for (const MatrixRow& row : full ? matrix_rows() : matrix_rows().subspan(index, 1)) {
        CAPTURE(row.command);
        Words command = command_for(row, chip);
        command.insert(command.end(), {"--panel", chip, "--fixture", fixture, "--json"});
        failed({nothing.run(program(home, command))}, 6, "bus", hint);
    }
}

}  // namespace

TEST_CASE(
    "every chip does every operation on every bus and adapter that can serve it and exits 6 otherwise") {
    const auto [chip, buses] = each_row<std::string, std::string>({
        {"ssd1680", "spi4 spi3"},
        {"ssd1675a", "spi4 spi3"},
        {"ssd1619a", "spi4 spi3"},
        {"ssd1607", "spi4 spi3 8080 6800"},
        {"ssd1621", "spi32"},
        {"ssd1681", "spi4 spi3"},
        {"ssd1683", "spi4 spi3"},
        {"ssd1680a", "spi4 spi3"},
        {"ssd1675b", "spi4 spi3"},
        {"ssd1677", "spi4 spi3"},
        {"ssd1608", "spi4 spi3 8080 6800"},
    });
    const std::string adapter = each_of({"sim", "ftdi", "ch341"});
    const BusKind kind =
        each_of({BusKind::spi4, BusKind::spi3, BusKind::i8080, BusKind::m6800, BusKind::spi32});
    const std::string bus(to_string(kind));
    CAPTURE(chip, adapter, bus);
    const std::string fixture = fixture_for(adapter, bus);
    const bool parallel = is_among(bus, "8080 6800");
    CHECK(chip_named(chip).speaks(kind) == is_among(bus, buses));
    if (!is_sampled(chip, adapter + " " + bus)) {
        return;
    }

    if (adapter == "ch341" && parallel) {
        check_no_link(chip, fixture, "FT232H");
        return;
    }
    if (!is_among(bus, buses)) {
        check_no_link(chip, fixture, "bus = " + words(buses).front());
        return;
    }

    Rig rig({.panel = chip, .fixture = fixture});
    if (is_among(chip, "ssd1681 ssd1608")) {
        seed(rig, "waveform.bin", plain_image(chip));
    }
    for (const MatrixRow& row : matrix_rows()) {
        CAPTURE(row.command);
        if (row.command == "ram-test" && adapter != "sim" &&
            !is_sampled(row.command, fmt::format("{} {} {}", chip, adapter, bus))) {
            continue;
        }
        const bool has_it = is_among(chip, row.chips);
        const bool cannot_read = row.reads && is_among(chip, "ssd1607 ssd1608") && !parallel;
        if (has_it && !cannot_read) {
            passes(rig, command_for(row, chip));
            CHECK(rig.count("RESET") > 0);
            CHECK((rig.count("BURN END") > 0) == row.command.starts_with("program-"));
        } else {
            // Where both stand in the way, the hint may deal with either.
            fails(rig, command_for(row, chip), 6, "",
                  has_it        ? "8080"
                  : cannot_read ? ""
                                : alternative_to(row, chip));
            CHECK(rig.events() == Words{});
        }
        CHECK((evidence_for(row, chip_named(chip), kind) != Evidence::none) == (has_it && !cannot_read));
    }
}

TEST_CASE("the other FTDI parts have the buses that their pins allow") {
    using enum bench::Model;
    const auto [chip, bus] = each_row<std::string, std::string>(
        {{"ssd1680", "spi3"}, {"ssd1621", "spi32"}, {"ssd1607", "8080"}, {"ssd1607", "6800"}});
    const bench::Model model = each_of({ft2232h, ft4232h, ft2232d});
    CAPTURE(bus, model);
    const bool parallel = chip == "ssd1607";
    const std::string low_pins =
        fmt::format("adapter = 'ftdi'\nbus = '{}'\n[pins]\ncs = 'AD3'\nreset = 'AD6'\n{}", bus,
                    bus == "spi3" ? "busy = 'AD5'" : "");
    Rig rig({.panel = chip,
             .fixture = parallel ? fixture_for("ftdi", bus) : toml_file(low_pins),
             .model = model});
    if (parallel && model != ft2232h) {
        fails(rig, {"status"}, 6, "too few pins", "FT232H");
    } else {
        CHECK(passes(rig, {"status"}).at("busy") == false);
    }
}

TEST_CASE("the manual's support table is what the chip tables give") {
    const auto page = source_dir() / "docs/chips.md";
    std::string text = slurp(page);
    const std::size_t start = text.find("| Operation |");
    REQUIRE(start != std::string::npos);
    text.replace(start, text.find("\n\n", start) + 1 - start, support_table());
    if (std::getenv("EPDFLASH_WRITE_DOCS") != nullptr) {
        write_file(page, text);
    }
    INFO("to rewrite the table, run this test with EPDFLASH_WRITE_DOCS=1");
    CHECK(slurp(page) == text);
}

}  // namespace epd::test
