#include "core/waveform/bank.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "core/waveform/bank_set.hpp"
#include "core/waveform/image.hpp"
#include "core/waveform/register_arrays.hpp"
#include "core/waveform/remarks.hpp"

namespace epd {
namespace {

std::vector<std::string_view> with_drive_keys(std::vector<std::string_view> keys) {
    const std::vector<std::string_view> drive = drive_keys();
    keys.insert(keys.end(), drive.begin(), drive.end());
    return keys;
}

std::optional<Temperature> read_bound(const TomlTable& set, std::string_view key, const Chip& chip) {
    const auto bound = set.celsius(key);
    if (bound && *bound != chip.held(*bound) && *bound != Temperature::highest()) {
        throw set.error(
            key,
            fmt::format("{} holds temperatures in whole degrees, and not {}", chip.title, to_string(*bound)),
            "round the bound");
    }
    return bound ? std::optional{chip.held(*bound)} : std::nullopt;
}

std::optional<TemperatureRange> read_range(const TomlTable& set, const Chip& chip) {
    const auto above = read_bound(set, "above_c", chip);
    const auto up_to = read_bound(set, "up_to_c", chip);
    if (const auto raw = set.hex("range_bytes")) {
        if (above || up_to || raw->size() != chip.waveform.range_size) {
            const std::string_view count = chip.has_whole_degrees() ? "two" : "three";
            throw set.error(
                "range_bytes",
                fmt::format("range_bytes is {} bytes that stand in for above_c and up_to_c", count),
                fmt::format("give either the {} bytes or the two temperatures", count));
        }
        return decode_ranges(chip, *raw).front();
    }
    if (above.has_value() != up_to.has_value()) {
        throw set.error(above ? "above_c" : "up_to_c",
                        fmt::format("the range has no {}", above ? "up_to_c" : "above_c"),
                        "give both ends; -128 and 128 are the furthest");
    }
    if (!above) {
        return std::nullopt;
    }
    if (*up_to <= *above) {
        throw set.error("up_to_c",
                        fmt::format("no temperature is {}", to_string(TemperatureRange{*above, *up_to})),
                        "above_c is the colder end and up_to_c the warmer");
    }
    return TemperatureRange{*above, *up_to};
}

/// Whether `table` has `key`, which only a chip with display modes takes.
bool has_mode_key(const TomlTable& table, std::string_view key, const Chip& chip) {
    if (table.has(key) && !chip.has(Feature::display_modes)) {
        throw table.error(key, fmt::format("{} has no display-mode bits, so it takes no {}", chip.title, key),
                          "remove the key");
    }
    return table.has(key);
}

std::optional<PingPong> read_ping_pong(const TomlTable& bank, const Chip& chip) {
    if (!has_mode_key(bank, "ping_pong", chip)) {
        return std::nullopt;
    }
    const std::string text = bank.scalar("ping_pong").value();
    try {
        return parse_ping_pong(chip, text);
    } catch (const Error& error) {
        throw bank.error("ping_pong", error.what(), "write ping_pong = true, or false");
    }
}

class BankBuilder {
public:
    BankBuilder(InputFiles& files, const Chip& chip, InheritedDrive inherited)
        : chip_(chip), reader_(files, chip, std::move(inherited)), image_(chip.waveform.image_size()) {}

    void add(const TomlTable& set) {
        auto keys =
            with_drive_keys({"file", "array", "bytes", "above_c", "up_to_c", "range_bytes", "index", "mode"});
        std::ranges::transform(register_arrays, std::back_inserter(keys), &RegisterArray::key);
        set.allow_only(keys);
        const std::size_t index = claim_index(set);
        if (has_mode_key(set, "mode", chip_)) {
            mode_2_sets_ =
                mode_2_sets_.value_or(0) | (set.integer("mode", 1, 2) == 2 ? bit_of_set(index) : 0);
        }
        const auto range = read_range(set, chip_);
        if (const auto offset = range_offset(chip_, index)) {
            if (!range) {
                throw set.error({}, fmt::format("set {} has no temperature range", index),
                                "give above_c and up_to_c; -128 and 128 are the furthest");
            }
            put(*offset, encode_range(chip_, *range));
        } else if (range) {
            default_range_.emplace(set, *range);
        }
        const formats::Reading reading = reader_.read(set);
        put(index * chip_.waveform.set_size, reading.bytes);
        remarks_.add(index, reading.notes);
        warnings_.add(index, reading.warnings);
    }

    [[nodiscard]] std::vector<std::string> warnings() const { return warnings_.lines(); }

    Waveform finish() {
        if (default_range_) {
            check_default_range(default_range_->first, default_range_->second);
        }
        return {.kind = Waveform::Kind::image,
                .bytes = std::move(image_),
                .notes = remarks_.lines(),
                .modes{mode_2_sets_}};
    }

private:
    void put(std::size_t offset, ByteView bytes) {
        std::ranges::copy(bytes, std::span(image_).subspan(offset).begin());
    }

    std::size_t claim_index(const TomlTable& set) {
        const std::size_t sets = chip_.waveform.sets;
        const auto given = set.integer("index", 0, static_cast<std::int64_t>(sets) - 1);
        const std::size_t index = given ? static_cast<std::size_t>(*given) : next_index_;
        if (index >= sets) {
            throw set.error({}, fmt::format("too many sets: {} holds {}, numbered from 0", chip_.title, sets),
                            "merge temperature ranges until they fit");
        }
        if (!taken_.insert(index).second) {
            throw set.error("index", fmt::format("set {} is given twice", index),
                            "give each set its own index");
        }
        next_index_ = index + 1;
        return index;
    }

    /// The chip stores no range for its default set, so one is true only where it leads there anyway.
    void check_default_range(const TomlTable& set, TemperatureRange range) {
        const bool reached = std::ranges::any_of(coverage_of(chip_, image_), [&](const CoverageSpan& span) {
            return span.set == 0U &&
                   std::max(span.range.above, range.above) < std::min(span.range.up_to, range.up_to);
        });
        if (!reached) {
            throw set.error("above_c",
                            fmt::format("the other sets take every temperature {}, so set 0 cannot have them",
                                        to_string(range)),
                            fmt::format("leave this range out: {} uses set 0 wherever no other set matches",
                                        chip_.title));
        }
        remarks_.add(0, {fmt::format("{} stores no range for it, so it serves wherever no other set matches",
                                     chip_.title)});
    }

    const Chip& chip_;
    SetReader reader_;
    Bytes image_;
    SetRemarks remarks_;
    SetRemarks warnings_;
    std::set<std::size_t> taken_;
    std::size_t next_index_ = 0;
    /// Nothing until some set states its mode.
    std::optional<SetBits> mode_2_sets_;
    std::optional<std::pair<TomlTable, TemperatureRange>> default_range_;
};

}  // namespace

const Chip& chip_of_bank(const TomlTable& bank) {
    bank.allow_only(with_drive_keys({"chip", "description", "gates", "ping_pong", "set"}));
    bank.require("chip");
    const std::string name = bank.text("chip").value();
    const Chip& chip = *bank.located("chip", [&] { return &chip_named(name); });
    if (chip.waveform.format == LutFormat::none) {
        throw bank.error("chip", fmt::format("{} has no waveform OTP", chip.title),
                         "name a pixel controller");
    }
    return chip;
}

Waveform build_bank(InputFiles& files, const TomlTable& bank, const Chip& chip,
                    const WaveformRequest& request) {
    if (const Chip& named = chip_of_bank(bank); named.name != chip.name) {
        throw bank.error("chip", fmt::format("the bank is for {}, not {}", named.title, chip.title),
                         "use the bank that was made for this panel, or choose the right panel");
    }
    static_cast<void>(bank.text("description"));
    const auto own_gates = bank.integer("gates", 1, chip.gates);
    const int gates = own_gates           ? static_cast<int>(*own_gates)
                      : request.gates > 0 ? request.gates
                                          : chip.gates;
    const std::vector<TomlTable> sets = bank.tables("set");
    if (sets.empty()) {
        throw bank.error({}, "the bank has no sets", "add a [[set]] with file, above_c and up_to_c");
    }

    const std::vector sources{drive_source(bank, chip, "the bank"),
                              source_of(chip, "the profile", request.profile_drive)};
    BankBuilder builder(files, chip,
                        {read_drive_registers(bank, chip, gates, request.profile_drive), sources, gates});
    for (const TomlTable& set : sets) {
        builder.add(set);
    }
    Waveform waveform = builder.finish();
    waveform.modes.ping_pong = read_ping_pong(bank, chip);
    for (const std::string& warning : builder.warnings()) {
        files.warn(fmt::format("{}: {}", bank.origin().string(), warning));
    }

    const auto has_rate = [](const TomlTable& table) { return table.has("frame_rate_hz"); };
    if (!own_gates && (has_rate(bank) || std::ranges::any_of(sets, has_rate))) {
        waveform.notes.push_back(
            fmt::format("frame_rate_hz is worked out for {} gate lines; put gates in the bank to get "
                        "the same image for every panel",
                        gates));
    }
    return waveform;
}

}  // namespace epd
