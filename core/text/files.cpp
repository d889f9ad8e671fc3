#include "core/text/files.hpp"

#include <algorithm>
#include <system_error>

#include "core/base/ascii.hpp"
#include "core/base/error.hpp"

namespace epd {

namespace fs = std::filesystem;

Bytes InputFiles::read(const Path& path, std::size_t limit) {
    note_use(path);
    Bytes contents = read_file(path, limit);
    entries_.push_back({path, std::make_shared<Bytes>(contents)});
    return contents;
}

std::string InputFiles::read_text(const Path& path) {
    const Bytes contents = read(path);
    try {
        return decode_text(contents);
    } catch (const Error& error) {
        throw error.at(path.string());
    }
}

void InputFiles::warn(const std::string& warning) const {
    if (warn_) {
        warn_(warning);
    }
}

void InputFiles::note(const Path& name, std::string_view contents) {
    entries_.push_back({name, std::make_shared<Bytes>(contents.begin(), contents.end())});
}

void InputFiles::note_use(const Path& path) const {
    if (use_) {
        use_(path);
    }
}

void refuse_workbook(const Path& path, ByteView contents) {
    const std::string start(contents.begin(),
                            contents.begin() + std::min<std::ptrdiff_t>(std::ssize(contents), 512));
    const bool is_container =
        start.starts_with("PK\x03\x04") || start.starts_with("\xD0\xCF\x11\xE0\xA1\xB1");
    // Some programs export a web page or XML under a workbook's name.
    const std::string ending = to_lower(path.extension().string());
    const bool is_markup =
        (ending.starts_with(".xls") || ending == ".xml" || ending.ends_with("ods")) && start.find('<') < 4;
    if (is_container || is_markup) {
        throw invalid("this is a spreadsheet in its own format, which is not read", "save the sheet as CSV")
            .at(path.string());
    }
}

Path resolve_path(const Path& folder, std::string_view written) {
    std::string with_slashes(written);
    std::ranges::replace(with_slashes, '\\', '/');
    std::error_code ignored;
    const bool only_with_slashes =
        !fs::exists(folder / written, ignored) && fs::exists(folder / with_slashes, ignored);
    return only_with_slashes ? folder / with_slashes : folder / written;
}

}  // namespace epd
