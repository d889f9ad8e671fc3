// The output that the manual shows is what the program prints.
//
// A transcript is a `console` block with a line that starts "$ epdflash ". Its "$ " lines are commands, and
// the others are standard output and standard error together. "..." stands for text left out of a line or, on
// a line of its own, for any number of lines. Nothing else is masked: time is modelled, so durations repeat.
//
// A page's transcripts run in order, in one shell at one desk. A `toml` block that starts "# NAME.toml" is
// saved under that name first. A command must exit with 0 unless the next one is "echo $?".

#include <algorithm>
#include <span>

#include "tests/cli/manual/desk.hpp"
#include "tests/support/postgres.hpp"

namespace epd::test {
namespace {

using Lines = std::span<const std::string>;

constexpr std::string_view left_out = "...";

struct Block {
    std::string language;
    std::vector<std::string> lines;

    [[nodiscard]] bool is_transcript() const {
        return language == "console" &&
               std::ranges::any_of(lines, [](const auto& line) { return line.starts_with("$ epdflash "); });
    }
    [[nodiscard]] bool is_file() const {
        return language == "toml" && !lines.empty() && lines[0].starts_with("# ") &&
               lines[0].ends_with(".toml");
    }
};

struct Exchange {
    std::string command;
    std::vector<std::string> shown;
};

std::vector<Block> blocks_of(const std::filesystem::path& page) {
    std::vector<Block> blocks;
    bool inside = false;
    for (const std::string& line : lines_of(slurp(page))) {
        if (line.starts_with("```")) {
            inside = !inside;
            if (inside) {
                blocks.push_back({.language = line.substr(3)});
            }
        } else if (inside) {
            blocks.back().lines.push_back(line);
        }
    }
    return blocks;
}

std::string as_text(Lines lines) {
    std::string text;
    for (const std::string& line : lines) {
        text += line + "\n";
    }
    return text;
}

std::vector<Exchange> exchanges_of(const std::filesystem::path& page) {
    std::vector<Exchange> exchanges;
    for (const Block& block : blocks_of(page)) {
        if (block.is_file()) {
            exchanges.push_back({.command = "cat > " + block.lines[0].substr(2) + " <<'EOF'\n" +
                                            as_text(block.lines) + "EOF"});
        } else if (block.is_transcript()) {
            REQUIRE(block.lines[0].starts_with("$ "));
            for (const std::string& line : block.lines) {
                if (line.starts_with("$ ")) {
                    exchanges.push_back({.command = line.substr(2)});
                } else {
                    exchanges.back().shown.push_back(line);
                }
            }
        }
    }
    return exchanges;
}

bool line_fits(std::string_view shown, std::string_view printed) {
    const std::size_t gap = shown.find(left_out);
    if (gap == std::string_view::npos) {
        return shown == printed;
    }
    if (!printed.starts_with(shown.substr(0, gap))) {
        return false;
    }
    for (std::size_t rest = gap; rest <= printed.size(); ++rest) {
        if (line_fits(shown.substr(gap + left_out.size()), printed.substr(rest))) {
            return true;
        }
    }
    return false;
}

bool output_fits(Lines shown, Lines printed) {
    if (shown.empty()) {
        return printed.empty();
    }
    if (shown[0] == left_out) {
        return output_fits(shown.subspan(1), printed) ||
               (!printed.empty() && output_fits(shown, printed.subspan(1)));
    }
    return !printed.empty() && line_fits(shown[0], printed[0]) &&
           output_fits(shown.subspan(1), printed.subspan(1));
}

/// How each command ended, with both of its streams in `out`.
std::vector<Finished> type_in(Desk& desk, const std::vector<Exchange>& exchanges,
                              const std::string& line_db) {
    const std::string mark = "\036";
    // The mark hands the exit code on, for a following "echo $?".
    std::string script = "set +e; exec 2>&1; mark() { echo \"" + mark + "$1\"; return \"$1\"; }\n";
    for (const Exchange& exchange : exchanges) {
        script += exchange.command + "\nmark $?\n";
    }
    std::vector<Finished> endings;
    std::string printed;
    for (const std::string& line : lines_of(desk.shell(script, line_db).out)) {
        if (const std::size_t at = line.find(mark); at != std::string::npos) {
            endings.push_back(
                {.exit_code = std::stoi(line.substr(at + 1)), .out = printed + line.substr(0, at)});
            printed.clear();
        } else {
            printed += line + "\n";
        }
    }
    return endings;
}

}  // namespace

TEST_CASE("the program prints what the manual shows") {
    for (const std::filesystem::path& page : pages()) {
        CAPTURE(page);
        const std::vector<Exchange> exchanges = exchanges_of(page);
        if (exchanges.empty()) {
            continue;
        }
        std::optional<PostgresServer> server;
        if (page.filename() == "line-database.md") {
            server.emplace();
        }
        Desk desk;
        if (page.filename() == "README.md") {
            // Its reader stands at the top of a checkout.
            REQUIRE(desk.shell(R"(cp -r "$EXAMPLES/fixtures" "$EXAMPLES/profiles" .)").exit_code == 0);
        }
        const std::vector<Finished> endings = type_in(desk, exchanges, server ? server->url() : "");
        REQUIRE(endings.size() == exchanges.size());
        for (std::size_t i = 0; i < exchanges.size(); ++i) {
            const auto& [command, shown] = exchanges[i];
            INFO("$ " << command << "\nThe page shows:\n"
                      << as_text(shown) << "The program printed:\n"
                      << endings[i].out);
            CHECK(output_fits(shown, lines_of(endings[i].out)));
            if (i + 1 == exchanges.size() || exchanges[i + 1].command != "echo $?") {
                CHECK(endings[i].exit_code == 0);
            }
        }
    }
}

TEST_CASE("each task page of the manual has numbered steps and shows real output") {
    const std::set<std::filesystem::path> not_tasks{"README.md",    "commands.md",  "keys.md",
                                                    "formats.md",   "chips.md",     "burn-safety.md",
                                                    "simulator.md", "developing.md"};
    for (const std::filesystem::path& page : pages()) {
        if (not_tasks.contains(page.filename())) {
            continue;
        }
        CAPTURE(page);
        CHECK(std::ranges::any_of(lines_of(slurp(page)), [](const std::string& line) {
            return line.starts_with("1. ") || line.starts_with("## 1. ");
        }));
        CHECK(std::ranges::any_of(blocks_of(page), [](const Block& block) {
            return block.is_transcript() && std::ranges::any_of(block.lines, [](const std::string& line) {
                       return !line.starts_with("$ ") && line != left_out;
                   });
        }));
    }
}

TEST_CASE("a transcript may differ from the output only where it has dots") {
    const auto [shown, fits] = each_row<std::string, bool>({
        {"VCOM -1.8 V\nSlot default\nPASS", true},
        {"VCOM ... V\nSlot ...\nPASS", true},
        {"...\nPASS", true},
        {"VCOM -1.8 V\n...\nSlot default\n...", true},
        {"VCOM -1.9 V\nSlot default\nPASS", false},
        {"VCOM ... mV\nSlot default\nPASS", false},
        {"VCOM ...\nPASS", false},
        {"VCOM -1.8 V\nSlot default", false},
        {"VCOM -1.8 V\nSlot default\nPASS\nPASS", false},
        {"...\nPASS\n...\nSlot default\n...", false},
        {"", false},
    });
    CAPTURE(shown);
    CHECK(output_fits(lines_of(shown), lines_of("VCOM -1.8 V\nSlot default\nPASS\n")) == fits);
}

}  // namespace epd::test
