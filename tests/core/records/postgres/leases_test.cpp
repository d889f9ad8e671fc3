#include <future>
#include <latch>
#include <set>

#include "tests/core/records/postgres/line.hpp"
#include "tests/support/catch.hpp"

namespace epd::test {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

TEST_CASE_METHOD(Line, "eight stations start at once and ride out a restart with every serial unique",
                 "[threads]") {
    constexpr int stations = 8;
    constexpr int units = 40;
    std::latch halfway(stations);
    std::latch stopped(1);
    std::latch starved(stations);
    std::latch restarted(1);
    const auto work = [&](const std::string& name) {
        Ledger ledger(folder / name);
        LineSync sync(ledger, options);
        const bool joined = !sync.status().problem;
        int passed = 0;
        const auto program_until = [&](int total) {
            try {
                for (; passed < total; ++passed) {
                    program(ledger, sample_attempt("", name));
                }
            } catch (const Error& error) {
                return error.cause_name();
            }
            return std::string();
        };
        std::string story = program_until(units / 2);
        halfway.count_down();
        stopped.wait();
        story += program_until(units);
        starved.count_down();
        restarted.wait();
        story += program_until(units);
        return story + (joined && sync.flush().pending == 0 ? ", synced" : "");
    };
    std::vector<std::future<std::string>> stories;
    stories.reserve(stations);
    for (int station = 0; station < stations; ++station) {
        stories.push_back(std::async(std::launch::async, work, "S" + std::to_string(station)));
    }
    halfway.wait();
    server.stop();
    stopped.count_down();
    starved.wait();
    server.start();
    restarted.count_down();
    for (auto& story : stories) {
        CHECK(story.get() == "no-lease, synced");
    }
    CHECK(server.query("SELECT count(*), count(DISTINCT serial), count(DISTINCT user_id) FROM attempts "
                       "WHERE outcome = 'pass'") == "320|320|320");
    CHECK(server.query("SELECT count(*) FROM attempts WHERE outcome <> 'pass'") == "8");
    CHECK(make_report({.line_url = options.url}).by_station.at("S7").passed == units);
}

TEST_CASE_METHOD(Line, "a ledger that has joined uses up its lease and never counts by itself", "[threads]") {
    CHECK(run("a") == 1);
    for (int serial = 2; serial <= 10; ++serial) {
        CHECK(run_without_link("a") == serial);
    }
    CHECK(error_of([&] { return run_without_link("a"); }).cause_name() == "no-lease");

    server.stop();
    for (const char* station : {"a", "never joined"}) {
        Ledger ledger(folder / station);
        LineSync sync(ledger, options);
        CHECK(sync.status().problem.value().cause_name() == "line-db");
        CHECK_THAT(error_of([&] { sync.prepare(lot7(), false); }).what(), contains("cannot lease more"));
        CHECK(error_of([&] { return program(ledger); }).outcome() == Outcome::station_error);
    }
}

TEST_CASE_METHOD(Line, "leases end with the range and simulated units take none of the real ones",
                 "[threads]") {
    Ledger ledger(folder / "a");
    LineSync sync(ledger, options);
    Attempt simulated = sample_attempt();
    simulated.context.simulated = true;
    CHECK(program(ledger, simulated) == 1);
    CHECK(server.query("SELECT count(*) FROM leases WHERE NOT simulated") == "0");

    IdRequest request = lot7();
    request.last = 12;
    const auto entry = ledger.begin(sample_attempt());
    for (int serial = 1; serial <= 12; ++serial) {
        CHECK(entry->issue_id(request).serial == serial);
    }
    CHECK(error_of([&] { return entry->issue_id(request); }).cause_name() == "serials-used-up");
    CHECK(run("b") == 13);
}

TEST_CASE_METHOD(Line, "the serials of a ledger that joins late are not given out again", "[threads]") {
    CHECK(run("a") == 1);
    for (int unit = 0; unit < 25; ++unit) {
        run_without_link("late");
    }
    Ledger late(folder / "late");
    CHECK_THAT(LineSync(late, options).flush().warnings.at(0), contains("(10 of them)"));
    CHECK(run("a") == 26);
    CHECK(run("late") == 36);
    CHECK(late.find_issued(text_id("L7000026"), false).value().verified);

    // Nothing could prevent the one that both had burned already.
    const Summary summary = make_report({.line_url = options.url});
    CHECK(summary.duplicate_count == 1);
    CHECK(summary.duplicates.at(0).user_id == text_id("L7000001"));
    CHECK(summary.yield.units == 28);
    CHECK(make_report({.line_url = options.url, .filter{.user_id = "L7000001"}}).duplicate_count == 1);
    CHECK(make_report({.line_url = options.url, .filter{.station = "nowhere"}}).duplicate_count == 0);
    CHECK(server.query("SELECT user_id, units, stations FROM duplicate_user_ids") ==
          "4C373030303030310000|2|{a,late}");
    CHECK(server.query("SELECT count(*) FROM units") == "28");
}

TEST_CASE_METHOD(Line, "a copied or restored ledger does not use the original's lease") {
    run("a");
    for (const char* copy : {"copy", "backup"}) {
        fs::copy_file(folder / "a", folder / copy);
    }
    CHECK(error_of([&] { return run_without_link("copy"); }).cause_name() == "no-lease");
    CHECK(run("copy") == 11);

    const bool noticed_locally = each_of({true, false});
    CHECK((noticed_locally ? run_without_link("a") : run("a")) == 2);
    folder.write("a", slurp(folder / "backup"));
    if (!noticed_locally) {
        fs::remove(folder / "a-live");
    }
    CHECK(run("a") == 21);
}

TEST_CASE_METHOD(Line, "two stations share a short list to its end", "[threads]") {
    options.block_size = 100;
    const IdRequest request{.sequence = "list", .first = 1, .last = 80, .make = [](std::int64_t serial) {
                                return text_id(std::to_string(serial));
                            }};
    Ledger first(folder / "a");
    Ledger second(folder / "b");
    const LineSync first_link(first, options);
    const LineSync second_link(second, options);
    std::set<std::int64_t> serials;
    for (int unit = 0; unit < 30; ++unit) {
        for (Ledger* ledger : {&first, &second}) {
            serials.insert(ledger->begin(sample_attempt())->issue_id(request).serial);
        }
    }
    CHECK(server.query("SELECT max(last_serial - first_serial + 1) FROM leases") == "10");
    for (Ledger* ledger : {&first, &second}) {
        CHECK(error_of([&] {
                  while (serials.size() <= 80) {
                      const std::int64_t serial = ledger->begin(sample_attempt())->issue_id(request).serial;
                      CHECK(serials.insert(serial).second);
                  }
              }).cause_name() == "serials-used-up");
    }
    CHECK(serials.size() == 80);
}

}  // namespace epd::test
