#include <cctype>

#include "tests/cli/manual/desk.hpp"
#include "tests/support/postgres.hpp"

namespace epd::test {
namespace {

namespace fs = std::filesystem;

std::string shell_blocks(const fs::path& page) {
    std::string script;
    bool inside = false;
    for (const std::string& line : lines_of(slurp(page))) {
        if (line.starts_with("```")) {
            inside = line == "```sh";
        } else if (inside) {
            script += line + "\n";
        }
    }
    return script;
}

/// The anchors that GitHub makes of a page's headings.
std::set<std::string> heading_anchors(const fs::path& page) {
    std::set<std::string> anchors;
    bool in_block = false;
    for (const std::string& line : lines_of(slurp(page))) {
        in_block = in_block != line.starts_with("```");
        if (in_block || !line.starts_with('#')) {
            continue;
        }
        std::string anchor;
        for (const char letter : line.substr(line.find(' ') + 1)) {
            if (letter == ' ') {
                anchor += '-';
            } else if (const auto code = static_cast<unsigned char>(letter);
                       std::isalnum(code) != 0 || letter == '-' || letter == '_') {
                anchor += static_cast<char>(std::tolower(code));
            }
        }
        anchors.insert(anchor);
    }
    return anchors;
}

std::vector<std::string> command_names(Desk& desk) {
    std::vector<std::string> names;
    bool listed = false;
    for (const std::string& line : lines_of(desk.shell("epdflash --help").out)) {
        if (listed && line.starts_with("  ") && line[2] != ' ') {
            names.push_back(line.substr(2, line.find("  ", 2) - 2));
        }
        listed = line == "Commands:" || (listed && !line.empty());
    }
    return names;
}

}  // namespace

TEST_CASE("the commands in the README and the manual run") {
    int scripts = 0;
    for (const fs::path& page : pages()) {
        const std::string script = shell_blocks(page);
        if (script.empty()) {
            continue;
        }
        CAPTURE(page);
        std::optional<PostgresServer> server;
        if (page.filename() == "line-database.md") {
            server.emplace();
        }
        Desk desk;
        if (page.filename() == "waveforms.md") {
            // It dumps a golden unit.
            REQUIRE(desk.shell("epdflash --fixture ft232h run job.toml --yes").exit_code == 0);
        }
        CHECK(desk.shell(script, server ? server->url() : "").exit_code == 0);
        ++scripts;
    }
    CHECK(scripts >= 5);
}

TEST_CASE("no command in the manual stands outside a block that is run") {
    for (const fs::path& page : pages()) {
        for (const std::string& line : lines_of(slurp(page))) {
            CAPTURE(page, line);
            CHECK_FALSE(line.starts_with("    epdflash "));
        }
    }
}

TEST_CASE("the links in the manual lead somewhere and the README lists every page") {
    for (const fs::path& page : pages()) {
        const std::string text = slurp(page);
        for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
            const std::string link = text.substr(at + 2, text.find(')', at) - at - 2);
            if (link.find("://") != std::string::npos) {
                continue;
            }
            CAPTURE(page, link);
            const std::size_t hash = link.find('#');
            const fs::path target = hash == 0 ? page : page.parent_path() / link.substr(0, hash);
            CHECK(fs::exists(target));
            if (hash != std::string::npos && fs::exists(target)) {
                CHECK(heading_anchors(target).contains(link.substr(hash + 1)));
            }
        }
        if (page.filename() != "README.md") {
            CHECK_THAT(slurp(source_dir() / "README.md"),
                       contains("(docs/" + page.filename().string() + ")"));
        }
    }
}

TEST_CASE("every example in the help runs") {
    const PostgresServer server;
    Desk reader;
    const std::vector<std::string> names = command_names(reader);
    REQUIRE(names.size() > 20);
    for (const std::string& name : names) {
        int examples = 0;
        for (const std::string& line : lines_of(reader.shell("epdflash " + name + " --help").out)) {
            if (!line.starts_with("  epdflash ")) {
                continue;
            }
            ++examples;
            Desk desk(line.find("ssd1621") == std::string::npos
                          ? RigSpec{.panel = "gdey0213b74"}
                          : RigSpec{.panel = "ssd1621", .fixture = "ft232h-spi32"});
            // What a command reads from must first be there.
            std::string script = "jig() { epdflash --panel gdey0213b74 --fixture ft232h \"$@\"; }\n";
            if (!name.starts_with("program-") && name != "run" && line.find("ssd1621") == std::string::npos) {
                script +=
                    "jig program-user-id --text L7000001 --yes; jig program-ws-otp bank.toml --yes\n"
                    "jig read-otp --output golden.bin\n";
            } else if (name == "program-vcom-otp") {
                script += "jig program-ws-otp bank.toml --yes\n";
            }
            script.append("echo SN000001 |").append(line);
            CHECK(desk.shell(script, name == "sync" ? server.url() : "").exit_code == 0);
        }
        CAPTURE(name);
        CHECK(examples > 0);
    }
}

TEST_CASE("the man page is sound and has every command") {
    Desk desk;
    const Finished page = desk.shell("epdflash generate man | groff -man -ww -Tascii -P-cbou");
    CHECK(page.err.empty());
    for (const std::string& name : command_names(desk)) {
        CHECK_THAT(page.out, contains(name + " [OPTIONS]"));
    }
    CHECK_THAT(page.out, contains("--expect-user-id ID"));
}

TEST_CASE("bash completes commands options and values") {
    const auto [typed, offered] = each_row<std::string, std::string>({
        {"program-v", "program-vcom-otp"},
        {"ws ''", ""},
        {"--panel gdey0213z", "gdey0213z98"},
        {"--fixture sim draw --patt", "--pattern"},
        {"draw --pattern c", "checker card"},
        {"ws sh", "show"},
        {"ws show --sv", "--svg"},
        {"run jo", "job.toml"},
    });
    const Finished finished =
        Desk().shell("source <(epdflash generate bash); COMP_WORDS=(epdflash " + typed +
                     "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _epdflash; echo -n ${COMPREPLY[*]}");
    if (offered.empty()) {
        CHECK(finished.out.starts_with("build show --panel"));
    } else {
        CHECK(finished.out == offered);
    }
}

TEST_CASE("zsh completes commands options and values") {
    const auto [typed, completed] = each_row<std::string, std::string>({
        {"program-v", "program-vcom-otp"},
        {"--fixture sim draw --pattern ca", "--fixture sim draw --pattern card"},
        {"ws show --sv", "ws show --svg"},
    });
    // Types a Tab into a real zsh, and then has it print the line in place of running it.
    const Finished finished = Desk().shell(R"(epdflash generate zsh --output _epdflash
        zsh -fc 'zmodload zsh/zpty; zpty z zsh -fi
            zpty -w z "fpath=($PWD \$fpath); autoload compinit; compinit -u -D; bindkey -e"
            zpty -w z $1
            zpty -w z exit
            zpty -r z' zsh $'epdflash )" + typed +
                                           R"(\t\001print -r -- \005>line'
        cat line)");
    CHECK_THAT(finished.out, contains("epdflash " + completed + "\n"));
}

}  // namespace epd::test
