#include "core/station/job.hpp"

#include <algorithm>
#include <map>
#include <sstream>

#include <fmt/core.h>

#include "core/otp/user_id.hpp"
#include "core/station/labels.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr std::int64_t largest_serial = 1'000'000'000'000'000;

template <typename Parse>
auto at_place(const std::string& place, Parse parse) {
    try {
        return parse();
    } catch (const Error& error) {
        throw error.at(place);
    }
}

/// Whether the first entry is the only one with no digit.
bool is_heading(std::span<const Bytes> ids) {
    const auto has_digit = [](const Bytes& id) {
        return id_as_text(id).find_first_of("0123456789") != std::string::npos;
    };
    return ids.size() > 1 && !has_digit(ids[0]) && std::ranges::all_of(ids.subspan(1), has_digit);
}

std::vector<Bytes> read_id_list(InputFiles& files, const Path& path, bool hex) {
    std::vector<Bytes> ids;
    std::map<Bytes, int> lines_by_id;
    std::istringstream text(files.read_text(path));
    int number = 0;
    for (std::string line; std::getline(text, line);) {
        const std::string place = fmt::format("{}:{}", path.string(), ++number);
        line = std::string(trim(line));
        if (line.empty() || line.starts_with('#')) {
            continue;
        }
        // A spreadsheet's second column or quotes would otherwise be burned.
        if (!hex && (line.find_first_of(",;\t\"") != std::string::npos ||
                     id_as_text(Bytes(line.begin(), line.end())).empty())) {
            throw invalid(fmt::format("'{}' is not one ID of plain ASCII", line),
                          "put one ID on each line, with no heading, quotes or other columns")
                .at(place);
        }
        ids.push_back(at_place(
            place, [&] { return hex ? user_id_from_bytes(parse_hex(line)) : user_id_from_text(line); }));
        if (const auto [earlier, is_new] = lines_by_id.emplace(ids.back(), number); !is_new) {
            throw invalid(fmt::format("'{}' is already on line {}", line, earlier->second),
                          "remove one of the two")
                .at(place);
        }
    }
    if (ids.empty()) {
        throw invalid("the list has no IDs", "put one on each line").at(path.string());
    }
    if (!hex && is_heading(ids)) {
        throw invalid(fmt::format("'{}' looks like a heading, not an ID", id_as_text(ids.front())),
                      "start a heading with #; if it is an ID, move it further down")
            .at(fmt::format("{}:{}", path.string(), lines_by_id.at(ids.front())));
    }
    return ids;
}

std::optional<IdSource> read_id_source(InputFiles& files, const TomlTable& top, const TomlTable& step) {
    std::vector<std::string_view> keys{"text", "hex", id_list_keys[0], id_list_keys[1]};
    std::erase_if(keys, [&](std::string_view key) { return !step.has(key); });
    if (keys.size() > 1) {
        throw step.error(keys[1], fmt::format("'{}' and '{}' cannot go together", keys[0], keys[1]),
                         "give one of them");
    }
    if (keys.empty()) {
        return std::nullopt;
    }
    const std::string_view key = keys.front();
    const bool hex = key.starts_with("hex");
    IdSource source{.first = top.integer("first_serial", 0, largest_serial).value_or(1)};
    source.last = top.integer("last_serial", source.first, largest_serial);
    if (key.ends_with("_list")) {
        auto list = read_id_list(files, *step.path(key), hex);
        const auto size = static_cast<std::int64_t>(list.size());
        // Named after its first ID, so that a list can grow and a new list starts afresh.
        source.sequence = "list " + to_hex(list.front());
        source.first = top.integer("first_serial", 1, size).value_or(1);
        source.last = std::min(source.last.value_or(size), size);
        source.form = std::move(list);
    } else {
        source.sequence = *step.text(key);
        const IdTemplate pattern =
            at_place(step.place(key), [&] { return IdTemplate(source.sequence, hex); });
        // A label's length is not known yet, so it is tried at its shortest.
        const std::string shortest_label = hex ? "10" : "1";
        for (const std::int64_t serial : {std::max<std::int64_t>(source.first, 1), source.last.value_or(1)}) {
            at_place(step.place(key), [&] {
                return pattern.expand(serial, shortest_label, std::chrono::system_clock::now());
            });
        }
        source.form = pattern;
    }
    source.sequence = top.text("serial_sequence").value_or(source.sequence);
    return source;
}

bool does(const TomlTable& step, std::string_view command) {
    step.require("do");
    return to_lower(*step.text("do")) == command;
}

std::optional<Path> bank_among(std::span<const TomlTable> steps) {
    const auto found =
        std::ranges::find_if(steps, [](const TomlTable& step) { return does(step, "program-ws-otp"); });
    return found == steps.end() ? std::nullopt : found->path("file");
}

std::string checksum_of(const InputFiles& files) {
    // Contents alone, so that a job keeps its checksum when its folder moves.
    std::string digests;
    for (const InputFiles::Entry& entry : files.entries()) {
        digests += sha256(entry.contents) + "\n";
    }
    return sha256(Bytes(digests.begin(), digests.end()));
}

}  // namespace

JobFile read_job_file(InputFiles& files, const Path& path) {
    const TomlTable top = TomlTable::load(files, path);
    top.allow_only({"name", "panel", "step", "first_serial", "last_serial", "serial_sequence",
                    "label_pattern", "stop_after_failures"});
    JobFile file{top, top.text("name").value_or(path.stem().string()), top.text("panel"), top.tables("step")};
    if (file.steps.empty()) {
        throw top.error("step", "the job has no steps", "add a [[step]] with do = \"COMMAND\"");
    }
    return file;
}

bool Job::burns() const {
    return std::ranges::any_of(steps, [](const Step& step) { return step.can_burn() && !step.dry_run; });
}

Job make_job(InputFiles& files, const JobFile& file, const StepMaker& make_step) {
    Job job{.name = file.name, .label_pattern = file.top.text("label_pattern").value_or("")};
    job.stop_after_failures = static_cast<int>(
        file.top.integer("stop_after_failures", 0, 1'000'000).value_or(job.stop_after_failures));
    at_place(file.top.place("label_pattern"), [&] { return LabelRule(job.label_pattern); });
    for (std::span steps(file.steps); !steps.empty(); steps = steps.subspan(1)) {
        const TomlTable& table = steps.front();
        auto ids = does(table, "program-user-id") ? read_id_source(files, file.top, table) : std::nullopt;
        Step step =
            make_step(table, {.user_id = ids.has_value(), .later_bank = bank_among(steps.subspan(1))});
        // Each burn is planned against the module as it is, which a second burn of the same field would not
        // find.
        if (step.can_burn() && std::ranges::count(job.steps, step.name, &Step::name) > 0) {
            throw table.error("do", fmt::format("the job has {} twice", step.name),
                              "give all its options in one step");
        }
        job.steps.push_back(std::move(step));
        if (ids) {
            job.ids = std::move(ids);
        }
    }
    job.checksum = checksum_of(files);
    return job;
}

}  // namespace epd
