// The table of causes, against all else that lists them.

#include "core/base/cause.hpp"

#include <cstdlib>

#include <fmt/format.h>

#include "core/records/verdicts.hpp"
#include "core/system/output_file.hpp"
#include "tests/core/records/postgres/line.hpp"
#include "tests/support/catch.hpp"

namespace epd::test {

TEST_CASE("the manual's table of causes is the code's") {
    std::string table = "| Cause | Exit | What happened | What to do |\n|---|---|---|---|\n";
    for (const CauseInfo& info : all_causes()) {
        table +=
            fmt::format("| `{}` | {} | {} | {} |\n", info.name, info.exit_codes, info.meaning, info.remedy);
    }
    const auto page = source_dir() / "docs/commands.md";
    std::string text = slurp(page);
    const std::size_t start = text.find("| Cause | Exit |");
    REQUIRE(start != std::string::npos);
    text.replace(start, text.find("\n\n", start) + 1 - start, table);
    if (std::getenv("EPDFLASH_WRITE_DOCS") != nullptr) {
        write_file(page, text);
    }
    INFO("to rewrite the table, run this test with EPDFLASH_WRITE_DOCS=1");
    CHECK(slurp(page) == text);
}

TEST_CASE("each cause has a name of its own and a job's word is never one of them") {
    for (const CauseInfo& info : all_causes()) {
        CHECK(cause_named(info.name) == info.cause);
        CHECK(NamedCause::defect(info.name).cause() == Cause::defect);
    }
    CHECK(NamedCause::measurement("vcom").name() == "vcom-out-of-limits");
    CHECK(NamedCause::measurement("vcom").cause() == Cause::measurement);
    CHECK(NamedCause::stored("from-a-later-release").name() == "from-a-later-release");
    CHECK(NamedCause::stored("from-a-later-release").cause() == Cause::unknown);
}

TEST_CASE_METHOD(Line, "the line's view of verdicts leaves out the refusals that the table does",
                 "[threads]") {
    Ledger ledger(folder / "a");
    Words verdicts;
    for (const CauseInfo& info : all_causes()) {
        record(ledger, sample_attempt(), Outcome::refused, std::string(info.name));
        if (is_verdict(Outcome::refused, info.cause)) {
            verdicts.emplace_back(info.name);
        }
    }
    REQUIRE(LineSync(ledger, options).flush().pending == 0);
    CHECK(server.query("SELECT cause FROM verdicts ORDER BY id") ==
          fmt::format("{}", fmt::join(verdicts, "\n")));
}

}  // namespace epd::test
