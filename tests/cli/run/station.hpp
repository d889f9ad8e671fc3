#pragma once

#include <functional>

#include "tests/cli/rig.hpp"

namespace epd::test {

/// Pieces of a job.
inline const std::string id_step = "[[step]]\ndo = 'program-user-id'\ntext = 'L7{serial:06}'\n";
inline const std::string vcom_step =
    "[[step]]\ndo = 'program-vcom-otp'\nseconds = 1\nmin = -2.5\nmax = -1.0\n";
inline const std::string vci_step = "[[step]]\ndo = 'detect-vci'\n";
[[nodiscard]] std::string waveform_step();

/// A station with a ledger, a `job.toml` that burns an ID, and a `jig.toml` with sockets A, B and so on.
class Station {
public:
    enum class Kind { simulated, usb };

    /// On the stand-in libusb each socket is an FT232H, and a simulated one keeps its module in a folder.
    explicit Station(Kind kind, std::size_t sockets = 1);

    /// `text` follows the job's format, name and panel.
    void set_job(const std::string& text);
    /// Simulator faults, one or none for each socket.
    void set_faults(const Words& faults);

    [[nodiscard]] Launch launch(const Words& words) const;
    Ran command(const Words& words, std::string_view input = "") const;
    /// `run job.toml --yes --json` and `more`.
    [[nodiscard]] Launch job_launch(const Words& more = {}) const;
    Ran run_job(const Words& more = {}, std::string_view input = "") const;
    /// The same on a pseudo-terminal, and without `--json`. All that it shows is in `out`.
    [[nodiscard]] Finished run_on_terminal(const std::string& words, const std::string& no_color,
                                           std::string_view input = "") const;

    /// The ledger's attempts, oldest first.
    [[nodiscard]] Json records();

    [[nodiscard]] std::filesystem::path module(std::size_t socket = 0) const;
    [[nodiscard]] std::string id_in(std::size_t socket = 0) const;
    /// Puts in a module that is blank but for `id`.
    void insert(const std::string& id = "", std::size_t socket = 0) const;

    TempDir home;
    bench::Bench bench;

private:
    Kind kind_;
    std::size_t sockets_;
};

/// One key of each object in a list: a string as it is, and anything else as JSON.
[[nodiscard]] Words column(const Json& list, std::string_view key);
/// The same for the units of a run.
[[nodiscard]] Words of_units(const Ran& ran, std::string_view key);
[[nodiscard]] std::string cause_of(const Ran& ran);
[[nodiscard]] Words sorted(Words words);

/// Waits for another process to get somewhere.
void wait_until(const std::function<bool()>& reached);

}  // namespace epd::test
