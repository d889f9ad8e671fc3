#pragma once

#include <optional>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/usb/bench.hpp"

namespace epd::test {

using Json = nlohmann::json;

/// Json::parse would be compiled again for each type that holds the text.
[[nodiscard]] inline Json parse_json(std::string_view text) {
    return Json::parse(text);
}

/// How a run of the program ended.
struct Ran : Finished {
    /// Standard output, which must be exactly one JSON object.
    [[nodiscard]] nlohmann::json json() const { return parse_json(out); }
    [[nodiscard]] nlohmann::json result() const { return json().at("result"); }
};

/// The program as built, with its default ledger under `home` and none of the caller's EPDFLASH_ options.
[[nodiscard]] Launch program(const TempDir& home, const Words& words);

/// One of the project's example banks, and one of its sets.
[[nodiscard]] std::string example_bank(std::string_view chip);
[[nodiscard]] std::string example_set(std::string_view chip);

struct RigSpec {
    /// A shipped profile, or a file.
    std::string panel = "ssd1680";
    /// A shipped fixture, or a file. A simulated one runs on the built-in module, any other on the stand-in
    /// for libusb or for spidev.
    std::string fixture = "ft232h";
    /// In place of the FT232H or CH341A that the fixture implies.
    std::optional<bench::Model> model;
    Words faults;
    Words traits;
    /// The kind of board under a spidev fixture, in the words of tests/spidev/README.md.
    std::string board;
};

/// The unmodified program, a panel, a jig with one socket, and a module whose OTP lasts from run to run.
class Rig {
public:
    explicit Rig(RigSpec spec = {});

    /// With the panel, the fixture and `--json`. The folder is `home`.
    Ran run(const Words& words, std::string_view input = "");
    /// The same without `--json`.
    Ran run_text(const Words& words, std::string_view input = "");
    [[nodiscard]] Launch launch(const Words& words) const;

    void set_faults(Words faults);
    /// Not there on the simulator.
    [[nodiscard]] bench::Bench& bench() { return bench_.value(); }

    /// The module's state folder, and one of its OTP files: empty where that was never written.
    [[nodiscard]] std::filesystem::path module() const;
    [[nodiscard]] Bytes otp(std::string_view file) const;
    /// Every OTP file that is not blank, in hex.
    [[nodiscard]] std::map<std::string, std::string> burned() const;

    /// What the module saw in the last run, and what it or the adapter objected to.
    [[nodiscard]] Words events() const;
    [[nodiscard]] Words violations() const;
    /// How many of those events begin with `words`.
    [[nodiscard]] int count(std::string_view words) const;
    [[nodiscard]] bool vpp_is_on() const;

    TempDir home;

private:
    RigSpec spec_;
    bool on_board_ = false;
    std::optional<bench::Bench> bench_;
};

}  // namespace epd::test
