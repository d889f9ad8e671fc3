#include "core/records/ledger/ledger.hpp"

#include <bit>
#include <csignal>
#include <limits>
#include <thread>

#include <sys/resource.h>
#include <unistd.h>

#include "core/records/ledger/sqlite.hpp"
#include "tests/core/records/ledger/child.hpp"
#include "tests/core/records/samples.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace epd::test {
namespace {

namespace fs = std::filesystem;

std::string ask(const fs::path& ledger, const std::string& sql) {
    return Sqlite(ledger, Sqlite::Mode::create).text(sql).value_or("");
}

}  // namespace

TEST_CASE("a number is read from a ledger to the digits that SQLite itself prints") {
    Sqlite database("", Sqlite::Mode::scratch);
    database.script("CREATE TABLE numbers (volts REAL, count INTEGER)");
    using Reals = std::numeric_limits<double>;
    using Counts = std::numeric_limits<std::int64_t>;
    const double volts =
        each_of({-1.8 - 0.1, -2.0, -0.0, 1 / 3.0, -1.23456789012345e-300, 1e20, Reals::infinity()});
    const std::int64_t count = each_of({Counts::min(), Counts::max()});
    database.run("INSERT INTO numbers VALUES ($1, $2)", {volts, count});

    const auto read = [&](const std::string& column) {
        std::optional<double> number;
        database.each("SELECT " + column + ", count FROM numbers", {}, [&](Row& row) {
            number = row.optional_number();
            CHECK(row.integer() == count);
        });
        return std::bit_cast<std::uint64_t>(number.value());
    };
    CHECK(read("volts") == read("CAST(volts AS TEXT)"));
}

TEST_CASE("a file that is not a ledger of this release is refused and left as it was") {
    TempDir folder;
    const fs::path path = folder / "ledger";
    std::string reason = "not an epdflash ledger";
    SECTION("one byte") {
        folder.write("ledger", "x");
    }
    SECTION("text") {
        folder.write("ledger", std::string(5000, 'x'));
        reason = "not a database";
    }
    SECTION("another program's database") {
        ask(path, "CREATE TABLE mine (x)");
    }
    SECTION("cut in half") {
        { const Ledger made(path); }
        fs::resize_file(path, fs::file_size(path) / 2);
        reason = "malformed";
    }
    SECTION("a newer schema") {
        { const Ledger made(path); }
        ask(path, "PRAGMA user_version = 99");
        reason = "version 99";
    }
    const std::string before = slurp(path);
    for (const Error& error :
         {error_of([&] { return Ledger(path); }), error_of([&] { return LedgerReader(path); })}) {
        CHECK(error.outcome() == Outcome::station_error);
        CHECK(error.cause_name() == "ledger");
        CHECK_THAT(error.what(), contains(reason));
    }
    CHECK(slurp(path) == before);
}

TEST_CASE("a folder or a device or a path through a file is no ledger") {
    TempDir folder;
    for (const fs::path& path : {folder.path(), fs::path("/dev/null"), folder.write("file", "") / "ledger"}) {
        CHECK(error_of([&] { return Ledger(path); }).cause_name() == "ledger");
    }
}

TEST_CASE("a disk with no room fails the opening and the intent") {
    TempDir folder;
    { const Ledger made(folder / "ledger"); }
    const auto fill_disk = [] {
        const rlimit nothing{0, 0};
        std::signal(SIGXFSZ, SIG_IGN);
        ::setrlimit(RLIMIT_FSIZE, &nothing);
    };
    CHECK(status_of(in_child([&] {
              fill_disk();
              const Ledger ledger(folder / "ledger");
          })) == 3);
    CHECK(status_of(in_child([&] {
              const auto entry = Ledger(folder / "ledger").begin(sample_attempt());
              fill_disk();
              entry->intend(id_burn(text_id("X")));
          })) == 3);
    CHECK(records_of({.ledger = folder / "ledger"}).at(0).burns.empty());
}

TEST_CASE("a process killed at any stage leaves a true record and its serial used") {
    const int stage = each_of({0, 1, 2, 3});
    TempDir folder;
    const fs::path path = folder / "new/folders/ledger";
    REQUIRE(status_of(in_child([&] {
                const auto reached = [&](int here) { return here == stage && ::raise(SIGKILL) == 0; };
                const auto entry = Ledger(path).begin(sample_attempt("U1"));
                reached(0);
                const BurnIntent intent = id_burn(entry->issue_id(lot7()).user_id);
                reached(1);
                entry->intend(intent);
                reached(2);
                entry->conclude(intent.field, BurnResult::verified, intent.wanted);
                reached(3);
            })) == -SIGKILL);

    const Record record = records_of({.ledger = path}).at(0);
    CHECK_FALSE(record.finished);
    CHECK(record.attempt.outcome() == (stage == 2 ? Outcome::unverified : Outcome::aborted));
    CHECK(record.burns.size() == (stage >= 2 ? 1 : 0));
    Ledger ledger(path);
    CHECK(ledger.units_in_doubt(false).size() == (stage == 2 ? 1 : 0));
    CHECK(program(ledger) == (stage == 0 ? 1 : 2));
}

TEST_CASE("a burn is in doubt from when its attempt ends until it is settled") {
    TempDir folder;
    Ledger ledger(folder / "ledger");
    auto cut = ledger.begin(sample_attempt("U1"));
    const BurnIntent intent = id_burn(cut->issue_id(lot7()).user_id);
    cut->intend(intent);
    const auto next = ledger.begin(sample_attempt("U1"));
    CHECK(ledger.units_in_doubt(false).empty());
    CHECK(next->open_burns(Field::options, {}).empty());
    CHECK(ledger.history("U1", {}, false).empty());
    CHECK(records_of({.ledger = folder / "ledger"}).empty());

    cut.reset();
    const UnitInDoubt unit = ledger.units_in_doubt(false).at(0);
    CHECK(unit.label == "U1");
    CHECK(unit.socket == "A");
    CHECK(unit.field == Field::options);
    CHECK(unit.user_id == text_id("L7000001"));
    CHECK(ledger.units_in_doubt(true).empty());
    CHECK(ledger.history("U1", {}, false).at(0).outcome == Outcome::unverified);
    CHECK_FALSE(ledger.find_issued(unit.user_id, false).value().verified);
    CHECK(next->open_burns(Field::vcom, {}).empty());
    const OpenBurn burn = next->open_burns(Field::options, {}).at(0);
    CHECK(burn.cut_short);
    CHECK(burn.intent.before == intent.before);
    CHECK(burn.intent.wanted == intent.wanted);

    next->settle(burn.id);
    CHECK(ledger.units_in_doubt(false).empty());
    CHECK(next->open_burns(Field::options, {}).empty());
    CHECK(ledger.find_issued(unit.user_id, false).value().verified);
}

TEST_CASE("a burn that read back wrong is open but not in doubt and images are stored once") {
    TempDir folder;
    Ledger ledger(folder / "ledger");
    const BurnIntent intent{.field = Field::waveform, .before = Bytes(5832), .wanted = Bytes(5832, 0x5A)};
    for (const BurnResult result : {BurnResult::verified, BurnResult::differs, BurnResult::not_started}) {
        const auto entry = ledger.begin(sample_attempt());
        entry->intend(intent);
        entry->conclude(intent.field, result, result == BurnResult::verified ? intent.wanted : intent.before);
    }
    Attempt attempt = sample_attempt();
    const auto open = ledger.begin(attempt)->open_burns(Field::waveform, {intent.before});
    REQUIRE(open.size() == 1);
    CHECK_FALSE(open[0].cut_short);
    CHECK(open[0].intent.wanted == intent.wanted);
    CHECK(open[0].after == intent.before);
    CHECK(ledger.units_in_doubt(false).empty());
    CHECK(ask(folder / "ledger", "SELECT count(*) FROM images") == "2");
    attempt.context.chip = "ssd1675a";
    CHECK(ledger.begin(attempt)->open_burns(Field::waveform, {intent.before}).empty());
}

TEST_CASE("a unit in doubt is not named by an ID that was only reserved for it") {
    TempDir folder;
    Ledger ledger(folder / "ledger");
    auto cut = ledger.begin(sample_attempt("U1"));
    static_cast<void>(cut->issue_id(lot7()));
    cut->intend({Field::vcom, {0x00}, {0x48}, Bytes(10)});
    cut.reset();
    CHECK(is_blank(ledger.units_in_doubt(false).at(0).user_id));
}

TEST_CASE("a burn that read back wrong is found by what it left or by its unit's label or ID") {
    TempDir folder;
    Ledger ledger(folder / "ledger");
    const Bytes id = text_id("L7000001");
    ledger.begin(sample_attempt("U0"))->intend({Field::vcom, {0x00}, {0x30}});
    auto failed = ledger.begin(sample_attempt("U1"));
    failed->intend({Field::vcom, {0x00}, {0x48}, id});
    failed->conclude(Field::vcom, BurnResult::differs, Bytes{0x40});
    failed.reset();

    const auto wanted_by = [&](const UnitTraits& unit) {
        Bytes codes;
        for (const OpenBurn& burn : ledger.rehearse(sample_attempt())->open_burns(Field::vcom, unit)) {
            append(codes, burn.intent.wanted);
        }
        return codes;
    };
    CHECK(wanted_by({.contents = {0x40}}) == Bytes{0x48, 0x30});
    CHECK(wanted_by({.contents = {0x48}, .label = "U1"}) == Bytes{0x48, 0x30});
    CHECK(wanted_by({.contents = {0x48}, .user_id = id}) == Bytes{0x48, 0x30});
    // A good unit must not account for the bad one. The burn that was cut short could be anyone's.
    CHECK(wanted_by({.contents = {0x48}, .user_id = Bytes(id.size())}) == Bytes{0x30});
}

TEST_CASE("processes and threads that create one ledger at once never share a serial", "[threads]") {
    TempDir folder;
    std::vector<pid_t> children(4);
    for (pid_t& child : children) {
        child = in_child([&] {
            Ledger ledger(folder / "ledger");
            std::array<std::jthread, 3> sockets;
            for (std::jthread& socket : sockets) {
                socket = std::jthread([&] {
                    for (int unit = 0; unit < 10; ++unit) {
                        program(ledger);
                    }
                });
            }
        });
    }
    for (const pid_t child : children) {
        CHECK(status_of(child) == 0);
    }
    CHECK(ask(folder / "ledger", "SELECT count(DISTINCT serial) || ' ' || max(serial) FROM attempts") ==
          "120 120");
}

TEST_CASE("an ID that any unit has is never issued") {
    TempDir folder;
    Ledger ledger(folder / "ledger");
    program(ledger, sample_attempt(), text_id("L7000001"));
    Attempt only_read = sample_attempt();
    only_read.user_id = text_id("L7000002");
    record(ledger, only_read);
    CHECK(program(ledger, sample_attempt("U3")) == 3);

    const auto entry = ledger.begin(sample_attempt());
    IdRequest request = lot7();
    request.sequence = "renamed";
    CHECK(entry->issue_id(request).serial == 4);
    CHECK(entry->find_issued(text_id("L7000001")));
    CHECK_FALSE(entry->find_issued(text_id("L7000005")));
    CHECK_FALSE(ledger.find_issued(text_id("L7000001"), false).value().serial);
    const IdOrigin origin = ledger.find_issued(text_id("L7000003"), false).value();
    CHECK(std::tie(origin.sequence, origin.serial, origin.job_name, origin.label, origin.verified) ==
          std::make_tuple("lot 7", 3, "lot 7", "U3", true));

    request.last = each_of({std::optional<std::int64_t>(), std::optional<std::int64_t>(500)});
    request.make = [](std::int64_t) { return text_id("L7000003"); };
    CHECK(error_of([&] { return entry->issue_id(request); }).cause_name() == "duplicate-id");
}

TEST_CASE("serials keep to their range and a template that fails uses none") {
    TempDir folder;
    const auto entry = Ledger(folder / "ledger").begin(sample_attempt());
    IdRequest request = lot7();
    request.first = 100;
    request.last = 101;
    IdRequest too_long = request;
    too_long.make = [](std::int64_t) -> Bytes { throw invalid("too long", "shorten it"); };
    CHECK(error_of([&] { return entry->issue_id(too_long); }).outcome() == Outcome::invalid);
    CHECK(entry->issue_id(request).serial == 100);
    CHECK(entry->issue_id(request).serial == 101);
    CHECK(error_of([&] { return entry->issue_id(request); }).cause_name() == "serials-used-up");
    CHECK(entry->issue_id(lot7()).serial == 102);
}

TEST_CASE("simulated and real records do not see each other") {
    TempDir folder;
    Ledger ledger(folder / "ledger");
    Attempt simulated = sample_attempt("U1");
    simulated.context.simulated = true;
    CHECK(program(ledger, simulated) == 1);
    CHECK(program(ledger, simulated) == 2);
    CHECK_FALSE(ledger.find_issued(text_id("L7000001"), false));
    CHECK(ledger.history("U1", {}, false).empty());
    CHECK(ledger.history("U1", {}, true).size() == 2);
    CHECK(program(ledger) == 1);
    const Summary real = make_report({.ledger = folder / "ledger"});
    CHECK(real.yield.units == 1);
    CHECK(real.simulated_left_out == 2);
    CHECK(real.duplicate_count == 0);
}

TEST_CASE("a dry run looks up and changes nothing") {
    TempDir folder;
    const fs::path path = folder / "state/ledger";
    const auto next_serial = [&] {
        return LedgerReader(path).rehearse(sample_attempt())->issue_id(lot7()).serial;
    };
    CHECK(next_serial() == 1);
    CHECK(fs::is_empty(folder.path()));
    {
        Ledger ledger(path);
        program(ledger);
    }
    const std::string before = slurp(path);
    CHECK(next_serial() == 2);
    CHECK(next_serial() == 2);
    CHECK(error_of([&] { LedgerReader(path).rehearse({})->intend({}); }).cause_name() == "ledger");
    CHECK(slurp(path) == before);
    CHECK_FALSE(fs::exists(folder / "state/ledger-wal"));
}

TEST_CASE("a ledger of schema version 1 is read as it is and counted by module") {
    TempDir folder;
    const auto path = folder / "ledger";
    Sqlite(path, Sqlite::Mode::create).script(slurp(source_dir() / "tests/core/records/ledger/units_v1.sql"));
    const std::string before = slurp(path);
    const ReportRequest request{.ledger = path, .filter = {.simulated = true}};
    for (const bool migrated : {false, true}) {
        CHECK((slurp(path) != before) == migrated);
        const Summary summary = make_report(request);
        CHECK(summary.attempts.tests == 10);
        CHECK(summary.yield.units == 6);
        CHECK(summary.yield.passed == 6);
        CHECK(summary.yield.passed_first == 5);
        CHECK(LedgerReader(path).id_of_label("SN002", true) == text_id("L7000002"));
        CHECK(LedgerReader(path).id_of_label("ZX000401", true) == text_id("ZX000401"));
        CHECK(LedgerReader(path).find_issued(text_id("REV-A"), true).value().kind == IdKind::shared);
        CHECK((slurp(path) != before) == migrated);
        const Ledger writer(path);
    }
}

TEST_CASE("a ledger of schema version 1 opens whole") {
    TempDir folder;
    Sqlite(folder / "ledger", Sqlite::Mode::create)
        .script(slurp(source_dir() / "tests/core/records/ledger/ledger_v1.sql"));
    Ledger ledger(folder / "ledger");
    const auto records = records_of({.ledger = folder / "ledger"});
    REQUIRE(records.size() == 3);
    const Attempt& passed = records[0].attempt;
    CHECK(passed.outcome() == Outcome::pass);
    CHECK(passed.user_id == text_id("L7000001"));
    CHECK(passed.context.work_order == "WO-1");
    CHECK(passed.steps.at(0).findings.at(0).limits.value().low == -2.5);
    CHECK(passed.otp_after.at("vcom_code") == "72");
    CHECK(records[0].burns.size() == 2);
    CHECK(records[1].attempt.error.value().cause_name() == "vcom-out-of-limits");
    CHECK(records[2].attempt.outcome() == Outcome::unverified);
    CHECK(ledger.units_in_doubt(false).at(0).label == "U3");
    CHECK(ledger.begin(sample_attempt())->open_burns(Field::waveform, {}).at(0).intent.wanted ==
          Bytes(40, 0x5A));
    CHECK(program(ledger) == 3);
    CHECK(ask(folder / "ledger", "SELECT value || ' ' || high FROM measurements WHERE attempt = 2") ==
          "-2.7 -1.0");
}

}  // namespace epd::test
