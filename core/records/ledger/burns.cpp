#include "core/records/ledger/burns.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "core/chips/chip.hpp"
#include "core/records/ids.hpp"
#include "core/text/escapes.hpp"

namespace epd {
namespace {

constexpr std::string_view image_prefix = "sha256:";
constexpr std::size_t longest_inline = 32;

/// The reverse of `store_contents`. Most burns name the same few images, so each is read once.
class ContentsReader {
public:
    explicit ContentsReader(Database& ledger) : ledger_(ledger) {}

    Bytes load(const std::string& stored) {
        if (!stored.starts_with(image_prefix)) {
            return from_hex(stored);
        }
        Bytes& image = images_[stored];
        if (image.empty()) {
            ledger_.each("SELECT bytes FROM images WHERE sha256 = $1", {stored.substr(image_prefix.size())},
                         [&](Row& row) { image = row.bytes(); });
        }
        return image;
    }

private:
    Database& ledger_;
    std::map<std::string, Bytes> images_;
};

/// A chip with no user ID has no more than ten bytes of options.
std::string id_within(ByteView options) {
    return options.size() > user_id_size ? stored_id(options.last(user_id_size)) : std::string();
}

std::string name_of_contents(ByteView contents) {
    return contents.size() <= longest_inline ? to_hex(contents)
                                             : std::string(image_prefix) + sha256(contents);
}

// Contents are matched by their last ten bytes: a unit keeps its ID though its options are burned again.
constexpr const char* open_burns_query = R"sql(
    WITH related(id) AS (
        SELECT id FROM burns INDEXED BY burns_in_doubt WHERE result = 'unverified' AND settled IS NULL
        UNION SELECT id FROM burns INDEXED BY burns_failed
              WHERE result = 'differs' AND settled IS NULL AND substr(read_back, -20) = substr($5, -20)
        UNION SELECT b.id FROM attempts a CROSS JOIN burns b ON b.attempt = a.id
              WHERE (label = nullif($6, '') OR user_id = nullif($7, ''))
              AND result = 'differs' AND settled IS NULL)
    SELECT b.id, held, wanted, unit_id, result = 'unverified', read_back, iif(voided IS NULL, label, ''),
           socket, time, resumed,
           result = 'unverified' AND EXISTS (SELECT 1 FROM attempts later WHERE later.id > a.id
                                             AND later.socket = a.socket AND later.outcome IN ('pass', 'fail'))
    FROM related CROSS JOIN burns b ON b.id = related.id CROSS JOIN attempts a ON a.id = b.attempt
    WHERE field = $1 AND simulated = $2 AND chip = $3
    AND (finished IS NOT NULL OR attempt IN (SELECT value FROM json_each($4)))
    ORDER BY b.id DESC)sql";

}  // namespace

std::string store_contents(Database& ledger, ByteView contents) {
    std::string name = name_of_contents(contents);
    if (name.starts_with(image_prefix)) {
        ledger.run("INSERT INTO images VALUES ($1, $2) ON CONFLICT DO NOTHING",
                   {name.substr(image_prefix.size()), to_bytes(contents)});
    }
    return name;
}

std::string new_user_id(const BurnIntent& intent) {
    const std::string wanted = intent.field == Field::options ? id_within(intent.wanted) : std::string();
    return wanted == id_within(intent.before) ? std::string() : wanted;
}

std::string_view to_string(BurnResult result) {
    constexpr std::array<std::string_view, 4> names{"not-started", "verified", "differs", "unverified"};
    return names.at(static_cast<std::size_t>(result));
}

Field field_named(std::string_view name) {
    const auto* found = std::ranges::find(field_names, name);
    return found == field_names.end() ? Field{} : static_cast<Field>(found - field_names.begin());
}

bool has_verified_burn(LedgerFile& file, const RunContext& context, Field field, const UnitTraits& unit) {
    return file.read([&](Database& ledger) {
        const bool has_passed_a_job =
            field == Field::options &&
            ledger.integer(
                "SELECT 1 FROM attempts WHERE user_id = nullif($2, '') AND simulated = $1 "
                "AND outcome = 'pass' AND job_checksum <> '' AND voided IS NULL LIMIT 1",
                {context.simulated, id_within(unit.contents)});
        return has_passed_a_job ||
               ledger
                   .integer(
                       "SELECT 1 FROM burns b JOIN attempts a ON a.id = b.attempt WHERE field = $1 AND "
                       "simulated = "
                       "$2 "
                       "AND chip = $3 AND result = 'verified' AND held <> wanted "
                       "AND (wanted = $4 OR label = nullif($5, '') AND voided IS NULL) LIMIT 1",
                       {field_names.at(static_cast<std::size_t>(field)), context.simulated,
                        storable(context.chip), name_of_contents(unit.contents), unit.label})
                   .has_value();
    });
}

std::vector<OpenBurn> read_open_burns(LedgerFile& file, const RunContext& context, Field field,
                                      const UnitTraits& unit) {
    return file.read([&](Database& ledger) {
        std::vector<OpenBurn> burns;
        ContentsReader contents(ledger);
        ledger.each(open_burns_query,
                    {field_names.at(static_cast<std::size_t>(field)), context.simulated,
                     storable(context.chip), file.abandoned(ledger), name_of_contents(unit.contents),
                     storable(unit.label), stored_id(unit.user_id)},
                    [&](Row& row) {
                        burns.push_back({.id = row.integer(),
                                         .intent = {.field = field,
                                                    .before = contents.load(row.text()),
                                                    .wanted = contents.load(row.text()),
                                                    .unit_id = from_hex(row.text())},
                                         .cut_short = row.flag(),
                                         .after = contents.load(row.text()),
                                         .label = row.text(),
                                         .socket = row.text(),
                                         .time = row.text(),
                                         .resumed = row.flag(),
                                         .socket_moved_on = row.flag()});
                    });
        return burns;
    });
}

}  // namespace epd
