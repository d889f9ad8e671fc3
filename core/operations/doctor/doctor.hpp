#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/interruption.hpp"
#include "core/profile/setup.hpp"
#include "core/sequences/operator_console.hpp"

// Finding what is wrong with a jig. Nothing here burns or switches VPP on.

namespace epd {

struct Check {
    enum class Result { ok, warning, fail, skipped };

    /// Stable, for scripts: "reset", "readback".
    std::string name;
    Result result = Result::ok;
    std::string detail;
    /// The wire or strap to look at, such as "BUSY"; empty if none is to blame.
    std::string wire;
};

[[nodiscard]] std::string_view to_string(Check::Result result);

struct JigReport {
    std::vector<Check> checks;
    /// The family that answered, if that could be told.
    const Chip* chip = nullptr;
    /// The lawful ways in which the chip was seen to differ, each with a check of its name.
    std::vector<std::string> traits;
    /// The first failed check, with its remedy.
    std::optional<Error> error;

    void note(std::string name, Check::Result result, std::string detail);
    /// `meaning` says what it means for the line.
    void note_trait(const std::string& name, std::string meaning);
    void fail(std::string name, std::string wire, const Error& why);
};

struct JigUnderTest {
    const Setup& setup;
    /// Called many times, with the last bus closed.
    std::function<std::unique_ptr<Bus>(const BusSettings&)> open;
    OperatorConsole& console;
    const Interruption& interruption;
};

[[nodiscard]] JigReport check_jig(const JigUnderTest& jig);

}  // namespace epd
