#include "core/system/output_guard.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>
#include <sys/stat.h>

#include "core/base/error.hpp"
#include "core/system/program_file.hpp"
#include "core/system/writing.hpp"

namespace epd {
namespace {

/// A database itself, SQLite's files beside it, and a ledger's.
constexpr std::array<std::string_view, 6> database_endings{"",         "-wal",  "-shm",
                                                           "-journal", "-live", "-serials"};

bool is_part_of_database(const Path& path) {
    constexpr std::string_view header{"SQLite format 3\0", 16};
    const std::string name = end_of_links(path).string();
    return std::ranges::any_of(database_endings, [&](std::string_view ending) {
        return name.ends_with(ending) &&
               first_bytes(name.substr(0, name.size() - ending.size()), header.size()) == header;
    });
}

Error would_spoil(const Path& output, std::string_view harm) {
    return invalid(fmt::format("writing {} would {}", output.string(), harm), "name another file");
}

}  // namespace

std::optional<OutputGuard::Identity> OutputGuard::identity_of(const Path& path) {
    struct stat status {};
    std::string rest;
    Path place = end_of_links(path);
    for (; ::stat(place.c_str(), &status) != 0; place = folder_of(place)) {
        if (place == folder_of(place)) {
            return std::nullopt;
        }
        rest.insert(0, place.filename() == "." ? "" : "/" + place.filename().string());
    }
    if (rest.empty() && !S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode)) {
        return std::nullopt;
    }
    return Identity{status.st_dev, status.st_ino, rest};
}

void OutputGuard::judge(const std::string& role, const Output& output) const {
    const auto& [path, identity] = output;
    if (const auto file = std::ranges::find(protected_, identity, &Protected::identity);
        file != protected_.end()) {
        throw would_spoil(path, file->harm);
    }
    if (is_part_of_database(path)) {
        throw would_spoil(path, "destroy a database");
    }
    if (holds_program(path)) {
        throw would_spoil(path, "overwrite a program");
    }
    if (identity_of("/dev/stdin") == identity) {
        throw would_spoil(path, "overwrite the file on standard input");
    }
    // Through /dev/stdout it takes its turn with the rest, and overwrites nothing.
    const bool is_shared_stream = descriptor_named(path).has_value();
    if (!is_shared_stream &&
        (identity_of("/dev/stdout") == identity || identity_of("/dev/stderr") == identity)) {
        throw invalid(
            fmt::format("{} and {} go to the same file, {}", role,
                        identity_of("/dev/stdout") == identity ? "standard output" : "standard error",
                        path.string()),
            "give each a file of its own");
    }
    for (const auto& [other_role, other] : outputs_) {
        const bool are_two_streams = is_shared_stream && descriptor_named(other.path) &&
                                     descriptor_named(other.path) != descriptor_named(path);
        if (other_role != role && other.identity == identity && !are_two_streams) {
            throw invalid(fmt::format("{} and {} name the same file, {}", other_role, role, path.string()),
                          "give each a file of its own");
        }
    }
}

void OutputGuard::add_output(const std::string& role, const Path& path) {
    if (const auto identity = identity_of(path)) {
        // It is kept even if it is refused, so that `allows` refuses what it clashed with.
        judge(role, outputs_.insert_or_assign(role, Output{path, *identity}).first->second);
    }
}

bool OutputGuard::allows(const std::string& role, const Path& path) const {
    try {
        OutputGuard(*this).add_output(role, path);
        return true;
    } catch (const Error&) {
        return false;
    }
}

void OutputGuard::protect(const Path& path, const char* harm) {
    const auto identity = identity_of(path);
    if (!identity) {
        return;
    }
    protected_.push_back({*identity, harm});
    for (const auto& [role, output] : outputs_) {
        if (output.identity == identity) {
            throw would_spoil(output.path, harm);
        }
    }
}

void OutputGuard::add_input(const Path& path) {
    if (std::error_code unreadable; is_regular_file(path, unreadable)) {
        protect(path, "overwrite a file that is being read");
    }
}

void OutputGuard::add_ledger(const Path& path) {
    for (const std::string_view ending : database_endings) {
        protect(end_of_links(path) += ending, "destroy the ledger");
    }
}

}  // namespace epd
