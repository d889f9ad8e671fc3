#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/system/filesystem.hpp"

namespace epd {

/// The one judge of whether an output would spoil a file. It is told of a command's outputs and inputs in any
/// order, before they are written or read, and throws an invalid-input Error at the first clash. Files are
/// compared by identity, whatever their names and whether they exist yet or not. A device is anybody's.
class OutputGuard {
public:
    /// No output may be another, an input, a database, a program, or the file of a standard stream. `role` is
    /// what the user knows it as, such as "--junit"; each role has one file.
    void add_output(const std::string& role, const Path& path);
    /// A file that is read or run. It may be the only copy, as a golden unit's dump is.
    void add_input(const Path& path);
    /// With the files that lie beside it, whether or not it has been made.
    void add_ledger(const Path& path);

    /// Whether `add_output` would take it, as the file of that role.
    [[nodiscard]] bool allows(const std::string& role, const Path& path) const;

private:
    /// A file, or for one that does not exist the nearest folder that does and the way from there.
    struct Identity {
        std::uint64_t device = 0;
        std::uint64_t inode = 0;
        std::string rest;

        [[nodiscard]] bool operator==(const Identity&) const = default;
    };
    struct Output {
        Path path;
        Identity identity;
    };
    struct Protected {
        Identity identity;
        /// What writing it would do: "destroy the ledger".
        const char* harm;
    };

    /// Nothing for a device or a socket.
    [[nodiscard]] static std::optional<Identity> identity_of(const Path& path);
    void protect(const Path& path, const char* harm);
    void judge(const std::string& role, const Output& output) const;

    std::map<std::string, Output> outputs_;
    std::vector<Protected> protected_;
};

}  // namespace epd
