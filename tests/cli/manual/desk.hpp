#pragma once

#include <set>

#include "tests/cli/rig.hpp"

namespace epd::test {

/// The README and every page in docs.
[[nodiscard]] std::set<std::filesystem::path> pages();
[[nodiscard]] std::vector<std::string> lines_of(const std::string& text);

/// A reader's desk: the program on PATH, a blank SSD1680 on an FT232H, a finished one on a Raspberry Pi, and
/// the files that the manual names.
class Desk {
public:
    explicit Desk(const RigSpec& spec = {.panel = "gdey0213b74"});

    /// Runs `script` with `bash -e` in the desk's folder.
    Finished shell(const std::string& script, const std::string& line_db = "");

private:
    void set_up_pi();

    Rig rig_;
    std::optional<Rig> pi_;
};

}  // namespace epd::test
