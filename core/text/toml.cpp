#include "core/text/toml.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/text/toml_document.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr std::int64_t newest_format = 1;

/// `parse` applied to the scalar at `key`, with the place and the key before any Error.
template <typename Parse>
auto parsed(const TomlTable& table, std::string_view key, Parse parse) -> std::optional<decltype(parse(""))> {
    const auto typed = table.scalar(key);
    if (!typed) {
        return std::nullopt;
    }
    try {
        return parse(*typed);
    } catch (const Error& error) {
        throw error.at(key).at(table.place(key));
    }
}

}  // namespace

struct TomlTable::Node {
    std::shared_ptr<const TomlDocument> document;
    const toml::table* table;
    /// "[pins]"; empty at the top.
    std::string header;

    [[nodiscard]] std::string where() const { return header.empty() ? "" : " in " + header; }
    [[nodiscard]] TomlTable child(const toml::node& value, std::string name) const {
        return TomlTable(std::make_shared<Node>(Node{document, value.as_table(), std::move(name)}));
    }
};

TomlTable::TomlTable(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

TomlTable TomlTable::load(InputFiles& files, const Path& path) {
    return load(files, path, files.read(path));
}

TomlTable TomlTable::load(const InputFiles& files, const Path& path, ByteView contents) {
    if (!encoding_is_guessed(contents)) {
        return parse(decode_text(contents), path);
    }
    std::shared_ptr<TomlDocument> document;
    try {
        document = std::make_shared<TomlDocument>(decode_text(contents), path);
    } catch (const Error& error) {
        throw invalid(error.what(), error.hint() + "; the file is not UTF-8, so also save it as that");
    }
    document->find_garbled(document->root);
    for (const std::size_t line : document->garbled_lines) {
        files.warn(
            fmt::format("{}:{}: the file is not UTF-8 and its encoding cannot be told, so the text on this "
                        "line may be garbled; save the file as UTF-8",
                        path.string(), line));
    }
    return checked(TomlTable(std::make_shared<Node>(Node{document, &document->root, ""})));
}

TomlTable TomlTable::parse(std::string_view text, const Path& origin) {
    const auto document = std::make_shared<const TomlDocument>(text, origin);
    return checked(TomlTable(std::make_shared<Node>(Node{document, &document->root, ""})));
}

TomlTable TomlTable::checked(TomlTable top) {
    if (!top.has("format")) {
        throw top.error("format", "'format' is missing", "start the file with the line format = 1");
    }
    if (const auto format = *top.integer("format", 1, INT32_MAX); format > newest_format) {
        throw top.error("format", fmt::format("format {} is newer than this program reads", format),
                        "upgrade epdflash");
    }
    return top;
}

void TomlTable::allow_only(const std::vector<std::string_view>& known) const {
    for (const std::string& key : keys()) {
        if (std::ranges::find(known, key) == known.end() && !(key == "format" && node_->header.empty())) {
            throw error(key, "unknown key " + quote(key) + node_->where(), suggest(key, known));
        }
    }
}

void TomlTable::require(std::string_view key) const {
    if (!has(key)) {
        throw error(key, quote(key) + " is missing" + node_->where(),
                    fmt::format("add a line {} = ...", key));
    }
}

bool TomlTable::has(std::string_view key) const {
    return node_->table->contains(key);
}

std::vector<std::string> TomlTable::keys() const {
    std::vector<const toml::key*> found;
    for (const auto& entry : *node_->table) {
        found.push_back(&entry.first);
    }
    std::sort(found.begin(), found.end(),
              [](auto* a, auto* b) { return a->source().begin < b->source().begin; });
    std::vector<std::string> names;
    names.reserve(found.size());
    for (const toml::key* key : found) {
        names.emplace_back(key->str());
    }
    return names;
}

std::optional<std::string> TomlTable::text(std::string_view key) const {
    auto typed = scalar(key);
    if (typed && !is_text(key)) {
        throw error(key, quote(key) + " must be text",
                    fmt::format("put the value in quotes: \"{}\"", *typed));
    }
    return typed;
}

std::optional<std::string> TomlTable::scalar(std::string_view key) const {
    const toml::node* value = node_->table->get(key);
    return value == nullptr ? std::nullopt : std::optional{node_->document->scalar(key, *value)};
}

bool TomlTable::is_text(std::string_view key) const {
    return (*node_->table)[key].is_string();
}

bool TomlTable::may_be_garbled(std::string_view key) const {
    const toml::node* value = node_->table->get(key);
    return value != nullptr &&
           node_->document->garbled_lines.contains(node_->document->line_number(value->source()));
}

bool TomlTable::is_array(std::string_view key) const {
    return (*node_->table)[key].is_array();
}

std::optional<bool> TomlTable::flag(std::string_view key) const {
    const auto value = (*node_->table)[key].value_exact<bool>();
    if (!value && has(key)) {
        throw error(key, quote(key) + " must be true or false", "write true or false, without quotes");
    }
    return value;
}

std::optional<std::int64_t> TomlTable::integer(std::string_view key, std::int64_t min,
                                               std::int64_t max) const {
    const bool is_float = (*node_->table)[key].is_floating_point();
    return parsed(*this, key, [&](std::string_view typed) {
        // Programs that write TOML often make 122.0 of 122.
        if (is_float && typed.ends_with(".0")) {
            typed.remove_suffix(2);
        }
        return parse_integer(typed, min, max);
    });
}

std::optional<Millivolts> TomlTable::volts(std::string_view key) const {
    return parsed(*this, key, parse_volts);
}

std::optional<Temperature> TomlTable::celsius(std::string_view key) const {
    return parsed(*this, key, parse_celsius);
}

std::optional<Bytes> TomlTable::hex(std::string_view key) const {
    if (const auto typed = scalar(key); typed && !is_text(key) && !typed->starts_with("0x")) {
        throw error(key, fmt::format("{} = {} could be decimal or hexadecimal", key, *typed),
                    "write hexadecimal bytes in quotes, such as \"CA FE 01\"");
    }
    return parsed(*this, key, parse_hex);
}

std::optional<Path> TomlTable::path(std::string_view key) const {
    const auto written = text(key);
    if (written && written->empty()) {
        throw error(key, quote(key) + " is empty", "give a path, or remove the line");
    }
    return written ? std::optional{resolve_path(origin().parent_path(), *written)} : std::nullopt;
}

std::optional<std::size_t> TomlTable::choice(std::string_view key, Names names) const {
    const auto typed = scalar(key);
    return typed ? std::optional{located(key, [&] { return choose(key, trim(*typed), names); })}
                 : std::nullopt;
}

std::vector<std::string> TomlTable::list(std::string_view key) const {
    std::vector<std::string> items;
    if (const auto* array = (*node_->table)[key].as_array()) {
        for (const toml::node& item : *array) {
            items.push_back(node_->document->scalar(key, item));
        }
    } else if (has(key)) {
        throw error(key, quote(key) + " must be a list",
                    fmt::format("write it as {} = [\"...\", \"...\"]", key));
    }
    return items;
}

std::vector<double> TomlTable::numbers(std::string_view key) const {
    std::vector<double> items;
    if (const auto* array = (*node_->table)[key].as_array()) {
        for (const toml::node& item : *array) {
            items.push_back(item.value<double>().value_or(std::nan("")));
        }
    }
    if (has(key) &&
        (!is_array(key) || std::ranges::any_of(items, [](double item) { return std::isnan(item); }))) {
        throw error(key, quote(key) + " must be a list of numbers",
                    fmt::format("write it like {} = [0, 5]", key));
    }
    return items;
}

std::vector<std::string> TomlTable::texts(std::string_view key) const {
    std::vector<std::string> items = list(key);
    if (!items.empty() && !(*node_->table)[key].is_homogeneous(toml::node_type::string)) {
        throw error(key, quote(key) + " must be a list of strings", "put each item in quotes");
    }
    return items;
}

std::optional<TomlTable> TomlTable::table(std::string_view key) const {
    const toml::node* value = node_->table->get(key);
    const std::string header = fmt::format("[{}]", key);
    if (value != nullptr && !value->is_table()) {
        throw error(key, quote(key) + " must be a table", "put its keys under a line " + header);
    }
    return value == nullptr ? std::nullopt : std::optional{node_->child(*value, header)};
}

std::vector<TomlTable> TomlTable::tables(std::string_view key) const {
    const auto* array = (*node_->table)[key].as_array();
    const std::string header = fmt::format("[[{}]]", key);
    std::vector<TomlTable> children;
    if (array != nullptr && (array->empty() || array->is_array_of_tables())) {
        for (const toml::node& item : *array) {
            children.push_back(node_->child(item, header));
        }
    } else if (has(key)) {
        throw error(key, quote(key) + " must be a list of tables", "start each with a line " + header);
    }
    return children;
}

std::string TomlTable::place(std::string_view key) const {
    const toml::node* value = key.empty() ? nullptr : node_->table->get(key);
    return node_->document->place((value == nullptr ? node_->table : value)->source());
}

Error TomlTable::error(std::string_view key, const std::string& message, std::string hint) const {
    return invalid(message, std::move(hint)).at(place(key));
}

const Path& TomlTable::origin() const {
    return node_->document->origin;
}

}  // namespace epd
