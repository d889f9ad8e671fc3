#include "cli/junit_file.hpp"

#include <utility>

#include "core/system/output_file.hpp"

namespace epd::cli {
namespace {

std::optional<Path> junit_named_in(const std::vector<std::string>& words) {
    constexpr std::string_view joined = "--junit=";
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (words[i] == "--junit" && i + 1 < words.size()) {
            return words[i + 1];
        }
        if (words[i].starts_with(joined)) {
            return words[i].substr(joined.size());
        }
    }
    return std::nullopt;
}

bool may_be_replaced(const Path& path) {
    std::error_code unreadable;
    if (!std::filesystem::is_regular_file(path, unreadable)) {
        return !std::filesystem::exists(path, unreadable) && path.extension() == ".xml";
    }
    const std::string text = first_bytes(path, 200);
    return text.starts_with('<') && text.find("<testsuite") != std::string_view::npos;
}

}  // namespace

JunitFile::JunitFile(Path path, bool dry_run) : path_(std::move(path)), run_(dry_run) {
    if (std::error_code unreadable;
        !is_other(path_, unreadable) && !is_symlink(end_of_links(path_), unreadable)) {
        write_file(path_, junit_xml(Error(Outcome::aborted, Cause::unfinished,
                                          "the run has not ended, or was killed",
                                          "'epdflash report --junit' writes its units from the ledger")));
    }
}

void JunitFile::finish(const std::optional<Error>& early_end) const {
    OutputFile file(path_);
    run_.write(file.stream(), early_end,
               [&] { cases_.replay([&](std::string_view piece) { file.stream() << piece; }); });
    file.close();
}

void report_refusal_as_junit(const std::vector<std::string>& words, const Error& error,
                             const OutputGuard& outputs) {
    try {
        if (const auto path = junit_named_in(words);
            path && outputs.allows("--junit", *path) && may_be_replaced(*path)) {
            write_file(*path, junit_xml(error));
        }
    } catch (const Error&) {
        // The command's own error says more.
    }
}

}  // namespace epd::cli
