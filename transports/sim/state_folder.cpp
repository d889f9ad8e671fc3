#include "transports/sim/state_folder.hpp"

#include <cerrno>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include "core/base/ascii.hpp"
#include "core/base/error.hpp"
#include "core/system/output_file.hpp"
#include "transports/sim/sim_bus.hpp"

namespace epd::sim {
namespace {

constexpr std::string_view chip_file = "chip";
constexpr std::string_view format_line = "format = 1\n";
constexpr const char* another_folder = "give the fixture another `state` folder, or delete this one";

std::string chip_line(const Facts& facts) {
    return fmt::format("chip = \"{}\"\n", to_lower(facts.name));
}

bool is_there(const Path& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored);
}

Error unusable(const Path& path, std::error_code why) {
    return invalid(
        fmt::format("cannot use {} as the simulator's state folder: {}", path.string(), why.message()),
        "give the fixture a `state` folder that can be written");
}

void make_folder(const Path& path) {
    std::error_code why;
    std::filesystem::create_directories(path, why);
    if (why) {
        throw unusable(path, why);
    }
}

}  // namespace

StateFolder::StateFolder(Path path, const Facts& facts, Log& log) : path_(std::move(path)), log_(&log) {
    check(path_, facts);
    if (used() && !is_there(path_ / chip_file)) {
        make_folder(path_);
        write_file(path_ / chip_file, std::string(format_line) + chip_line(facts));
    }
}

std::string chip_kept_in(const Path& state) {
    const std::string text =
        state.empty() || !is_there(state / chip_file) ? "" : InputFiles().read_text(state / chip_file);
    const std::size_t open = text.find('"');
    const std::size_t close = text.find('"', open + 1);
    return close == std::string::npos ? "" : text.substr(open + 1, close - open - 1);
}

void StateFolder::check(const Path& path, const Facts& facts) {
    if (path.empty() || !is_there(path / chip_file)) {
        return;
    }
    const std::string text = InputFiles().read_text(path / chip_file) + '\n';
    if (!text.starts_with(format_line)) {
        throw invalid(fmt::format("{} does not begin with \"format = 1\"", (path / chip_file).string()),
                      another_folder);
    }
    if (text.find(chip_line(facts)) == std::string::npos) {
        const std::string other = chip_kept_in(path);
        throw invalid(fmt::format("{} holds a simulated {}, not an {}", path.string(),
                                  other.empty() ? "module" : other, to_lower(facts.name)),
                      another_folder);
    }
}

Bytes StateFolder::read(const Path& name, std::size_t limit) const {
    if (!used() || !is_there(path_ / name)) {
        return {};
    }
    Bytes contents = InputFiles().read(path_ / name);
    if (contents.size() > limit) {
        throw invalid(fmt::format("{} has {} bytes, and the module holds only {}", (path_ / name).string(),
                                  contents.size(), limit),
                      "shorten the file, or delete it");
    }
    return contents;
}

void StateFolder::write(const Path& name, ByteView contents) const {
    if (!used()) {
        return;
    }
    try {
        const Path file = path_ / name;
        make_folder(file.parent_path());
        write_file(file, contents);
    } catch (const Error& error) {
        log_->violation(fmt::format("the module's state was not saved: {}", error.what()), Excuse::none);
    }
}

void StateFolder::write(const Path& name, std::string_view contents) const {
    write(name, Bytes(contents.begin(), contents.end()));
}

std::shared_ptr<const void> claim(const Path& state) {
    return state.empty() ? nullptr : std::make_shared<FolderLock>(state);
}

FolderLock::FolderLock(const Path& path) {
    if (path.empty()) {
        return;
    }
    make_folder(path);
    descriptor_ = ::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor_ < 0) {
        throw unusable(path, {errno, std::generic_category()});
    }
    if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0) {
        ::close(descriptor_);
        throw Error(Outcome::station_error, Cause::adapter_busy,
                    fmt::format("the simulated module in {} is in use", path.string()),
                    "wait for the other epdflash to end, or give the fixture another `state` folder");
    }
}

FolderLock::~FolderLock() {
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
}

}  // namespace epd::sim
