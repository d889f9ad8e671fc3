#include "core/station/job.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/otp/unit.hpp"
#include "core/station/external/steps.hpp"
#include "core/station/lists/id_list.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr std::int64_t largest_serial = 1'000'000'000'000'000;

std::vector<Bytes> read_list_of(InputFiles& files, const TomlTable& step, std::string_view key) {
    IdListForm form{.hex = key.starts_with("hex")};
    if (step.is_text("column")) {
        form.column = step.text("column").value();
    } else if (const auto number = step.integer("column", 1, 1000)) {
        form.column = static_cast<std::size_t>(*number);
    }
    if (const auto text = step.text("id_pattern")) {
        form.pattern = step.located("id_pattern", [&] { return Regex(*text, "id_pattern", "K7A[0-9]{4}"); });
    }
    const Path path = step.path(key).value();
    return read_id_list(path, files.read(path), form);
}

std::optional<IdSource> read_id_source(InputFiles& files, const TomlTable& top, const TomlTable& step) {
    std::vector<std::string_view> keys{"text", "hex", id_list_keys[0], id_list_keys[1]};
    std::erase_if(keys, [&](std::string_view key) { return !step.has(key); });
    if (keys.size() > 1) {
        throw step.error(keys[1], fmt::format("'{}' and '{}' cannot go together", keys[0], keys[1]),
                         "give one of them");
    }
    for (const std::string_view list_key : {"column", "id_pattern"}) {
        if (step.has(list_key) && (keys.empty() || !keys.front().ends_with("_list"))) {
            throw step.error(list_key,
                             fmt::format("'{}' is for a list of IDs, and the step has none", list_key),
                             "give text_list or hex_list, or remove the key");
        }
    }
    if (keys.empty()) {
        return std::nullopt;
    }
    const std::string_view key = keys.front();
    const bool hex = key.starts_with("hex");
    IdSource source{.first = top.integer("first_serial", 0, largest_serial).value_or(1)};
    source.last = top.integer("last_serial", source.first, largest_serial);
    if (key.ends_with("_list")) {
        auto list = read_list_of(files, step, key);
        const auto size = static_cast<std::int64_t>(list.size());
        // Named after its first ID, so that a list can grow and a new list starts afresh.
        source.sequence = "list " + to_hex(list.front());
        source.first = top.integer("first_serial", 1, size).value_or(1);
        source.last = std::min(source.last.value_or(size), size);
        source.form = std::move(list);
    } else {
        if (step.may_be_garbled(key)) {
            throw step.error(
                key, "the file is not UTF-8 and its encoding cannot be told, so this ID may be garbled",
                "save the file as UTF-8, or give the ID's bytes with hex");
        }
        source.sequence = *step.text(key);
        const IdTemplate pattern = step.located(key, [&] { return IdTemplate(source.sequence, hex); });
        // A label's length is not known yet, so it is tried at its shortest.
        const std::string shortest_label = hex ? "10" : "1";
        for (const std::int64_t serial : {std::max<std::int64_t>(source.first, 1), source.last.value_or(1)}) {
            step.located(key, [&] {
                return pattern.expand(serial, shortest_label, std::chrono::system_clock::now());
            });
        }
        source.form = pattern;
    }
    source.sequence = top.text("serial_sequence").value_or(source.sequence);
    return source;
}

LabelRule read_label_rule(const TomlTable& top) {
    LabelRule rule;
    if (const std::string text = top.text("label_pattern").value_or(""); !text.empty()) {
        rule.pattern =
            top.located("label_pattern", [&] { return Regex(text, "the label pattern", "SN[0-9]{6}"); });
    }
    if (const std::string text = top.text("label_extract").value_or(""); !text.empty()) {
        rule.extract =
            top.located("label_extract", [&] { return Regex(text, "label_extract", R"(\x1DS(\w+))"); });
        if (!rule.extract->has_group()) {
            throw top.error("label_extract", fmt::format("label_extract '{}' has no group", text),
                            R"(put round brackets about the label, as in '\x1DS(\w+)')");
        }
    }
    return rule;
}

bool does(const TomlTable& step, std::string_view command) {
    step.require("do");
    return to_lower(*step.text("do")) == command;
}

const TomlTable* step_doing(std::span<const TomlTable> steps, std::string_view command) {
    const auto found =
        std::ranges::find_if(steps, [&](const TomlTable& step) { return does(step, command); });
    return found == steps.end() ? nullptr : &*found;
}

std::string checksum_of(const InputFiles& files) {
    // Contents alone, so that a job keeps its checksum when its folder moves.
    std::string digests;
    std::map<const Bytes*, std::string> known;
    for (const InputFiles::Entry& entry : files.entries()) {
        std::string& digest = known[entry.contents.get()];
        if (digest.empty()) {
            digest = sha256(*entry.contents);
        }
        digests += digest + "\n";
    }
    return sha256(Bytes(digests.begin(), digests.end()));
}

}  // namespace

JobFile read_job_file(InputFiles& files, const Path& path) {
    const TomlTable top = TomlTable::load(files, path);
    top.allow_only({"name", "panel", "step", "first_serial", "last_serial", "serial_sequence",
                    "label_pattern", "label_extract", "require_label", "require_line_db", "require_blank",
                    "max_attempts", "stop_after_failures", "after_unit", "after_unit_timeout_ms"});
    JobFile file{top, top.text("name").value_or(path.stem().string()), top.text("panel"), top.tables("step")};
    if (trim(file.name).empty()) {
        throw top.error("name", "the job's name is empty", "name it, or leave the key out");
    }
    if (file.steps.empty()) {
        throw top.error("step", "the job has no steps", "add a [[step]] with do = \"COMMAND\"");
    }
    return file;
}

bool Job::burns() const {
    return std::ranges::any_of(steps, [](const Step& step) { return step.can_burn() && !step.dry_run; });
}

std::vector<std::string> Job::programs() const {
    std::vector<std::string> all;
    for (const Step& step : steps) {
        if (step.program) {
            all.push_back(*step.program);
        }
    }
    if (after_unit) {
        all.push_back(after_unit->text());
    }
    return all;
}

std::vector<Question> Job::questions() const {
    std::vector<Question> all;
    for (const Step& step : steps) {
        if (step.question) {
            all.push_back(*step.question);
        }
    }
    return all;
}

void Job::skip_external_steps() {
    after_unit.reset();
    for (Step& step : steps) {
        if (step.program || step.question) {
            step = {step.name, {.run = [](Unit& unit) { unit.recorder.note({"skipped", true}); }}};
        }
    }
}

bool Job::can_settle(Field field) const {
    return std::ranges::any_of(
        steps, [&](const Step& step) { return std::ranges::count(step.operation.fields, field) > 0; });
}

Job make_job(InputFiles& files, const JobFile& file, const StepMaker& make_step) {
    Job job{.name = file.name,
            .labels = read_label_rule(file.top),
            .requires_label = file.top.flag("require_label").value_or(false),
            .requires_line_db = file.top.flag("require_line_db").value_or(false),
            .requires_blank = file.top.flag("require_blank").value_or(false),
            .max_attempts = file.top.integer("max_attempts", 1, 1'000'000)};
    job.stop_after_failures = static_cast<int>(
        file.top.integer("stop_after_failures", 0, 1'000'000).value_or(job.stop_after_failures));
    for (std::span steps(file.steps); !steps.empty(); steps = steps.subspan(1)) {
        const TomlTable& table = steps.front();
        auto ids = does(table, "program-user-id") ? read_id_source(files, file.top, table) : std::nullopt;
        const JobSupplies supplies{
            .user_id = ids.has_value(),
            .bank_step = step_doing(file.steps, "program-ws-otp"),
            .id_step = step_doing(file.steps, "program-user-id"),
            .bank_comes_later = step_doing(steps.subspan(1), "program-ws-otp") != nullptr};
        Step step = does(table, "exec")      ? exec_step(files, table)
                    : does(table, "inspect") ? inspect_step(table)
                                             : make_step(table, supplies);
        // Each burn is planned against the module as it is, which a second burn of the same field would not
        // find.
        if (step.can_burn() && std::ranges::count(job.steps, step.name, &Step::name) > 0) {
            throw table.error("do", fmt::format("the job has {} twice", step.name),
                              "give all its options in one step");
        }
        job.steps.push_back(std::move(step));
        if (ids) {
            job.labels.goes_into_id = ids->uses_label();
            job.ids = std::move(ids);
        }
    }
    if (job.requires_blank && std::ranges::none_of(job.steps, &Step::can_burn)) {
        throw file.top.error("require_blank", "require_blank is for a job that burns, and this one does not",
                             "remove the key");
    }
    if (file.top.has("after_unit") || file.top.has("after_unit_timeout_ms")) {
        job.after_unit.emplace(files, file.top, "after_unit", "after_unit_timeout_ms");
    }
    job.checksum = checksum_of(files);
    return job;
}

}  // namespace epd
