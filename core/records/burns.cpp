#include "core/records/burns.hpp"

#include <array>
#include <map>

#include "core/records/spelling.hpp"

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
    return options.size() > stored_id_size ? stored_id(options.last(stored_id_size)) : std::string();
}

}  // namespace

std::string store_contents(Database& ledger, ByteView contents) {
    if (contents.size() <= longest_inline) {
        return to_hex(contents);
    }
    const std::string hash = sha256(contents);
    ledger.run("INSERT INTO images VALUES ($1, $2) ON CONFLICT DO NOTHING", {hash, to_bytes(contents)});
    return std::string(image_prefix) + hash;
}

std::string new_user_id(const BurnIntent& intent) {
    const std::string wanted = intent.field == Field::options ? id_within(intent.wanted) : std::string();
    return wanted == id_within(intent.before) ? std::string() : wanted;
}

std::string_view to_string(BurnResult result) {
    constexpr std::array<std::string_view, 4> names{"not-started", "verified", "differs", "unverified"};
    return names.at(static_cast<std::size_t>(result));
}

std::vector<OpenBurn> read_open_burns(LedgerFile& file, const RunContext& context, Field field) {
    return file.read([&](Database& ledger) {
        std::vector<OpenBurn> burns;
        ContentsReader contents(ledger);
        ledger.each(
            "SELECT b.id, held, wanted, unit_id, result = 'unverified', read_back, label, socket, time "
            "FROM burns b INDEXED BY burns_open CROSS JOIN attempts a ON a.id = b.attempt "
            "WHERE field = $1 AND result IN ('unverified', 'differs') AND settled IS NULL "
            "AND simulated = $2 AND chip = $3 "
            "AND (finished IS NOT NULL OR a.id IN (SELECT value FROM json_each($4))) ORDER BY b.id DESC",
            {field_names.at(static_cast<std::size_t>(field)), context.simulated, storable(context.chip),
             file.abandoned(ledger)},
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
                                 .time = row.text()});
            });
        return burns;
    });
}

}  // namespace epd
