#include "core/system/program_file.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <map>
#include <sstream>

#include <fmt/core.h>
#include <link.h>
#include <unistd.h>

namespace epd {
namespace {

/// The kernel follows no more #! lines than this.
constexpr int most_interpreters = 4;
constexpr std::size_t program_head_size = 4096;

bool may_execute(const Path& path) {
    std::error_code unreadable;
    return std::filesystem::is_regular_file(path, unreadable) && ::access(path.c_str(), X_OK) == 0;
}

bool has_script_ending(const Path& path) {
    constexpr std::array<std::string_view, 8> endings{".py", ".sh",  ".pl",  ".rb",
                                                      ".js", ".lua", ".tcl", ".jar"};
    return std::ranges::count(endings, path.extension().string()) > 0;
}

std::optional<Path> find_program(const std::string& name, const Path& folder) {
    if (name.find('/') != std::string::npos) {
        return may_execute(folder / name) ? std::optional{folder / name} : std::nullopt;
    }
    const char* const path = std::getenv("PATH");
    std::istringstream places(path != nullptr ? path : "/bin:/usr/bin");
    for (std::string place; std::getline(places, place, ':');) {
        if (may_execute(folder / place / name)) {
            return folder / place / name;
        }
    }
    return std::nullopt;
}

/// Whether the kernel has been told how to run such a file, as with QEMU, Wine or WSL.
bool has_registered_format(const Path& path, std::string_view head) {
    std::error_code unreadable;
    for (const auto& format : std::filesystem::directory_iterator("/proc/sys/fs/binfmt_misc", unreadable)) {
        std::map<std::string, std::string> facts;
        std::ifstream lines(format.path());
        for (std::string line; std::getline(lines, line);) {
            facts[line.substr(0, line.find(' '))] = line.substr(line.find(' ') + 1);
        }
        const std::string& magic = facts["magic"];
        const std::string mask = facts.contains("mask") ? facts["mask"] : std::string(magic.size(), 'f');
        const auto byte = [](const std::string& hex, std::size_t index) {
            return std::strtoul(hex.substr(2 * index, 2).c_str(), nullptr, 16);
        };
        const std::size_t offset = std::strtoul(facts["offset"].c_str(), nullptr, 10);
        bool matches = !magic.empty() && offset + magic.size() / 2 <= head.size();
        for (std::size_t i = 0; matches && i < magic.size() / 2; ++i) {
            matches = ((low_byte(head[offset + i]) ^ byte(magic, i)) & byte(mask, i)) == 0;
        }
        if (matches || (facts.contains("extension") && path.extension() == facts["extension"])) {
            return true;
        }
    }
    return false;
}

/// A 64-bit kernel runs the 32-bit programs of its family too.
int processor_family(std::string_view head) {
    ElfW(Ehdr) header{};
    std::memcpy(&header, head.data(), std::min(head.size(), sizeof header));
    return header.e_machine == EM_386   ? EM_X86_64
           : header.e_machine == EM_ARM ? EM_AARCH64
                                        : header.e_machine;
}

std::optional<StartProblem> binary_problem(std::string_view head) {
    const std::string own = first_bytes("/proc/self/exe", program_head_size);
    if (!own.empty() && processor_family(head) != processor_family(own)) {
        return StartProblem{"it was built for another kind of processor", "build it on this station"};
    }
    ElfW(Ehdr) header{};
    std::memcpy(&header, head.data(), std::min(head.size(), sizeof header));
    const bool has_our_layout = header.e_ident[EI_CLASS] == (sizeof(void*) == 8 ? ELFCLASS64 : ELFCLASS32);
    for (std::size_t i = 0; has_our_layout && i < header.e_phnum; ++i) {
        ElfW(Phdr) part{};
        const std::string_view rest =
            head.substr(std::min<std::size_t>(header.e_phoff + i * sizeof part, head.size()));
        std::memcpy(&part, rest.data(), std::min(rest.size(), sizeof part));
        if (part.p_type == PT_INTERP && part.p_offset < head.size() &&
            part.p_filesz <= head.size() - part.p_offset) {
            const std::string_view name = head.substr(part.p_offset, part.p_filesz);
            if (const std::string loader(name.substr(0, name.find('\0'))); !may_execute(loader)) {
                return StartProblem{fmt::format("its loader {} is missing", loader),
                                    "build it on this station"};
            }
        }
    }
    return std::nullopt;
}

std::optional<StartProblem> file_problem(const Path& path, const Path& folder, int depth);

/// `line` follows the #!. The kernel passes all of it after the interpreter as one argument.
std::optional<StartProblem> interpreter_problem(const std::string& line, const Path& folder, int depth) {
    std::string interpreter;
    std::string argument;
    std::istringstream words(line);
    std::getline(words >> interpreter >> std::ws, argument);
    argument.erase(argument.find_last_not_of(" \t\r") + 1);
    const bool is_env = Path(interpreter).filename() == "env";
    // These two read the rest of the line themselves.
    const bool skips_return = (is_env && argument.starts_with("-S")) ||
                              (!argument.empty() && Path(interpreter).filename() == "perl");
    if (line.ends_with('\r') && !skips_return) {
        return StartProblem{"its #! line ends in a carriage return, as on Windows",
                            "save it with LF line ends, or run dos2unix on it"};
    }
    const char* const install = "install it, or correct the #! line";
    if (!may_execute(folder / interpreter)) {
        return StartProblem{fmt::format("its interpreter '{}' is missing", interpreter), install};
    }
    if (is_env && argument.starts_with("-S")) {
        std::istringstream(argument.substr(2)) >> argument;
    }
    if (is_env && !argument.empty() && !argument.starts_with('-') &&
        argument.find_first_of("=$'\"") == std::string::npos && !find_program(argument, folder)) {
        return StartProblem{fmt::format("its interpreter '{}' is not in PATH", argument),
                            argument.find(' ') == std::string::npos
                                ? install
                                : "write #!/usr/bin/env -S to give the interpreter options"};
    }
    if (depth == most_interpreters) {
        return StartProblem{"its #! lines name one script after another", "name the interpreter itself"};
    }
    return file_problem(folder / interpreter, folder, depth + 1);
}

std::optional<StartProblem> file_problem(const Path& path, const Path& folder, int depth) {
    const std::string head = first_bytes(path, program_head_size);
    if (::access(path.c_str(), R_OK) != 0) {
        // A compiled program runs all the same.
        return std::nullopt;
    }
    if (head.starts_with("#!")) {
        return interpreter_problem(head.substr(2, head.find('\n') - 2), folder, depth);
    }
    std::optional<StartProblem> problem;
    if (head.starts_with(ELFMAG)) {
        problem = binary_problem(head);
    } else if (head.starts_with("\xEF\xBB\xBF") || head.starts_with("\xFF\xFE") ||
               head.starts_with("\xFE\xFF")) {
        problem = {"it begins with a byte order mark, where #! must be", "save it as UTF-8 with no BOM"};
    } else if (head.find('\0') != std::string::npos) {
        problem = {"it is not a program for Linux", "name one that is, or the program that runs it"};
    } else {
        problem = {"it has no #! line",
                   "make its very first line #!/bin/sh, #!/usr/bin/env python3 or the like"};
    }
    return problem && !has_registered_format(path, head) ? problem : std::nullopt;
}

bool takes_script_first(const Path& program) {
    constexpr std::array<std::string_view, 9> interpreters{"python", "sh",   "bash", "dash", "perl",
                                                           "ruby",   "node", "lua",  "tclsh"};
    const std::string name = program.filename().string();
    return std::ranges::count(interpreters, name.substr(0, name.find_first_of("0123456789"))) > 0;
}

}  // namespace

std::optional<StartProblem> start_problem(std::span<const std::string> words, const Path& folder) {
    const auto program = find_program(words.front(), folder);
    if (!program) {
        return StartProblem{"it is missing, or may not be run",
                            "check its name and chmod +x; one that lies beside the job or the fixture is "
                            "written ./NAME"};
    }
    if (words.size() > 1 && takes_script_first(*program) && has_script_ending(words[1]) &&
        !words[1].starts_with('-') && words[1].find('{') == std::string::npos &&
        ::access((folder / words[1]).c_str(), R_OK) != 0) {
        return StartProblem{fmt::format("its script {} is missing, or may not be read", words[1]),
                            "check the script's name and folder"};
    }
    return file_problem(*program, folder, 0);
}

bool is_script(const Path& path) {
    std::error_code unreadable;
    return std::filesystem::is_regular_file(path, unreadable) &&
           (has_script_ending(path) || may_execute(path));
}

bool holds_program(const Path& path) {
    const std::string head = may_execute(path) ? first_bytes(path, SELFMAG) : "";
    return head.starts_with("#!") || head.starts_with(ELFMAG);
}

}  // namespace epd
