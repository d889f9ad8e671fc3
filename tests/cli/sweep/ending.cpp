#include "tests/cli/sweep/ending.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace epd::sweep {

std::unique_ptr<Sqlite> open_ledger(const test::Rig& rig) {
    return std::make_unique<Sqlite>(rig.home / "ledger", Sqlite::Mode::existing);
}

Ending::Ending(test::Rig& rig, test::Finished how) : Ending(rig, std::move(how), *open_ledger(rig)) {}

Ending::Ending(test::Rig& rig, test::Finished how, Sqlite& ledger)
    : finished(std::move(how)), otp(read_otp(rig)), bench(rig.bench().results()) {
    ledger.each("SELECT iif(finished IS NULL, '', outcome), cause FROM attempts ORDER BY id DESC LIMIT 1", {},
                [&](Row& row) {
                    outcome = row.text();
                    cause = row.text();
                });
    ledger.each(
        "SELECT field, result, printf('%s %s %s %d', held, wanted, read_back, settled IS NOT NULL) FROM "
        "burns "
        "WHERE attempt = (SELECT max(id) FROM attempts) ORDER BY id",
        {}, [&](Row& row) {
            burns.push_back({row.text(), row.text(), row.text()});
        });
}

std::string Ending::describe() const {
    std::string text = fmt::format("exit {}, recorded as '{}' ({})\n", finished.exit_code, outcome, cause);
    for (const LedgerBurn& burn : burns) {
        text += fmt::format("ledger: {} {}\n", burn.field, burn.result);
    }
    for (const auto& [name, bytes] : otp) {
        text += fmt::format("{}: {:.40}\n", name, to_hex(bytes));
    }
    const auto fault = std::ranges::find_if(
        bench.events, [](const std::string& event) { return event.starts_with("INJECT"); });
    const auto from = fault - std::min<std::ptrdiff_t>(fault - bench.events.begin(), 6);
    const auto to = fault + std::min<std::ptrdiff_t>(bench.events.end() - fault, 30);
    return fmt::format("{}events: {:.16}\n{}", text, fmt::join(from, to, ", "), finished.out);
}

Ending rerun(const Scenario& scenario, test::Rig& rig, const test::Words& extra) {
    const auto copy = scenario.rig(read_otp(rig));
    std::filesystem::copy(rig.bench().files().capture, copy->bench().files().capture);
    for (const char* name : {"ledger", "ledger-wal"}) {
        if (std::filesystem::exists(rig.home / name)) {
            std::filesystem::copy(rig.home / name, copy->home / name);
        }
    }
    test::Words command = scenario.command;
    command.insert(command.end(), extra.begin(), extra.end());
    return {*copy, test::run(copy->launch(command))};
}

}  // namespace epd::sweep
