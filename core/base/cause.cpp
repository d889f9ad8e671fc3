// The one table of causes. The tests write the manual's table from it, and hold the line database's view
// "verdicts" to it.

#include "core/base/cause.hpp"

#include <algorithm>
#include <array>

namespace epd {
namespace {

constexpr auto cause_table = std::to_array<CauseInfo>({
    {Cause::adapter_ambiguous, "adapter-ambiguous", "3", "Several adapters match",
     "[Name one](keys.md#sockets)"},
    {Cause::adapter_busy, "adapter-busy", "3",
     "Another program or socket has the adapter, a pin, the VPP supply or the simulated module. Nothing was "
     "touched",
     "Close that program"},
    {Cause::adapter_link, "adapter-link", "3", "A transfer failed",
     "Check the USB cable and the hub's power. On a Linux board, see `dmesg`"},
    {Cause::adapter_missing, "adapter-missing", "3", "No usable adapter matches the fixture",
     "Compare `epdflash adapters` with the fixture and `EPDFLASH_ADAPTER`. An FTDI part needs MPSSE, and a "
     "CH341A its jumper on SPI/I2C. On a Linux board, enable SPI (`dtparam=spi=on`) and check `gpio_chip`"},
    {Cause::adapter_permission, "adapter-permission", "3", "You may not open the adapter",
     "Install [the udev rule](install.md#if-you-may-not-open-the-adapter). On a Pi, join the groups `spi` "
     "and `gpio`"},
    {Cause::after_unit, "after-unit", "3", "The job's `after_unit` program failed",
     "Do its work by hand for this unit, and mend it"},
    {Cause::already_programmed, "already-programmed", "5",
     "The job has `require_blank`, and nothing is left to burn", "Put in a blank module",
     Refuses::repetition},
    {Cause::assumption, "assumption", "3", "`doctor` found that the chip does not behave as epdflash assumes",
     "Burn nothing. Try another module, and report it with `doctor --json`"},
    {Cause::bad_answer, "bad-answer", "none", "A line does not answer an `inspect` question",
     "Give one of the answers shown"},
    {Cause::bad_id, "bad-id", "5", "This label or serial gives no valid ID",
     "Check the label and the job's template"},
    {Cause::bad_input, "bad-input", "2", "An argument or a file is wrong", "Correct what the message names"},
    {Cause::bad_label, "bad-label", "5", "The scan is [not a valid label](formats.md#scans)",
     "Scan the right label", Refuses::presentation},
    {Cause::busy_never_rose, "busy-never-rose", "4", "BUSY stayed low",
     "Reseat the module, and check the BUSY wire"},
    {Cause::busy_timeout, "busy-timeout", "4", "BUSY stayed high",
     "In a refresh, raise `refresh_timeout_ms` if the panel is slow. Otherwise reseat the module. Check BUSY "
     "and the booster's parts, and on SSD1621 the CL clock"},
    {Cause::clock, "clock", "3",
     "The ID has a date, and the clock is over two hours before the release, the last record or the run's "
     "start",
     "Set the clock. If the last record is the wrong one, run one unit through a job with no date",
     Refuses::module, Stops::run},
    {Cause::crc_differs, "crc-differs", "1", "The CRC is not the expected one",
     "Reject the unit, or check its lot"},
    {Cause::cut_short, "cut-short", "7, 130", "In records: the program died, with or without a burn open",
     "[Run the unit again](refused-units.md#a-unit-in-doubt)"},
    {Cause::defect, "DEFECT", "1", "The operator answered an `inspect` step with this defect",
     "Reject the unit"},
    {Cause::duplicate_id, "duplicate-id", "5", "Another unit has this ID, may have it, or has reserved it",
     "Check the label, and the job's template and first serial", Refuses::presentation},
    {Cause::duplicate_label, "duplicate-label", "5",
     "This label was on a module with another ID or more bits, has passed already, or is at work elsewhere",
     "[Check the label](refused-units.md#a-refused-unit)", Refuses::presentation},
    {Cause::exec, "exec", "3", "An `exec` step's program hung, crashed or printed no valid result",
     "Run it by hand in the job's folder"},
    {Cause::exec_failed, "exec-failed", "1", "That program exited with 1", "Reject the unit"},
    {Cause::failures_in_a_row, "failures-in-a-row", "the last unit's",
     "The batch stopped after failures at one socket", "[Check the jig](troubleshooting.md)"},
    {Cause::hv_not_ready, "hv-not-ready", "1", "The driving voltages did not come up",
     "Reject the unit. If good ones fail too, check the contacts and the booster's parts"},
    {Cause::id_in_doubt, "id-in-doubt", "5", "The ID could be what is left of an unverified burn",
     "[Say which unit it is](refused-units.md#a-unit-in-doubt)", Refuses::presentation},
    {Cause::inspection_failed, "inspection-failed", "1",
     "The operator answered `fail`. A defect's name is a cause too", "Reject the unit"},
    {Cause::internal, "internal", "3", "An unexpected failure",
     "Check memory and disk. If they are fine, report a bug"},
    {Cause::interrupted, "interrupted", "130", "The command or the run was stopped early", "Run it again"},
    {Cause::ledger, "ledger", "3", "The ledger cannot be used",
     "Check the disk space and the folder's permissions", Refuses::module, Stops::run},
    {Cause::line_db, "line-db", "3", "The line database cannot be used",
     "Check the server, the network, the address and libpq"},
    {Cause::modes_unknown, "modes-unknown", "2, 5",
     "Several sets cover the temperature that `--vcom` goes by, and nothing states their display modes",
     "Give `--mode2-sets`, or `mode` in the bank"},
    {Cause::module_changed, "module-changed", "4, 5",
     "After a wait for a person or a program, the module no longer holds what was read and burned. It is 5 "
     "if nothing was burned",
     "Put the first module back, and run it again", Refuses::presentation},
    {Cause::measurement, "NAME-out-of-limits", "1", "The value NAME of an `exec` step is outside its limits",
     "Reject the unit"},
    {Cause::no_answer, "no-answer", "4", "Everything reads FF or 00",
     "Reseat the module. Check VCI, BS1, and SDA's wire to the adapter's input"},
    {Cause::no_crc, "no-crc", "6", "The chip gives no CRC", "Use `read-otp --compare`"},
    {Cause::no_lease, "no-lease", "3", "The station has no serials left from the line database",
     "Bring the database back, and give its address", Refuses::module, Stops::run},
    {Cause::no_temperature, "no-temperature", "1", "The sensor gave no reading, or one outside its range",
     "Check the profile's `sensor`, or reject the unit"},
    {Cause::no_waveform, "no-waveform", "6", "There is no LUT for this temperature",
     "Give `--lut`. `ws show` names any gap in a bank"},
    {Cause::not_confirmed, "not-confirmed", "5", "Nobody confirmed the burn", "Answer `y`, or give `--yes`",
     Refuses::presentation},
    {Cause::not_inspected, "not-inspected", "130", "The input ended before an `inspect` step was answered",
     "Run the unit again", Refuses::module, Stops::run},
    {Cause::not_locked, "not-locked", "1", "An SSD1621 takes writes after it was locked", "Reject the unit"},
    {Cause::nothing_burned, "nothing-burned", "1", "The burn changed no bit",
     "Measure VPP at pin 19 during a burn, and remove any `vpp_order = \"late\"`. Try the unit again"},
    {Cause::other_family, "other-family", "4", "The controller does not seem to be Solomon's",
     "Check the module's part number"},
    {Cause::otp_conflict, "otp-conflict", "5", "The OTP holds something else",
     "Set the unit aside, and look at it with `read-otp` and `report --id`. Another VCOM needs `--spare`"},
    {Cause::otp_in_doubt, "otp-in-doubt", "5", "The OTP may hold a burn that was cut short",
     "Give the unit's label, or [`--resume`](burn-safety.md#what-the-plan-decides)"},
    {Cause::otp_not_loaded, "otp-not-loaded", "3", "The chip stopped loading its waveform",
     "Try another module. If all do it, report it with a trace of `doctor`"},
    {Cause::output, "output", "3", "The JUnit file, a dump or standard output could not be written",
     "Check the disk. `report --junit` writes the units from the ledger"},
    {Cause::pattern_limit, "pattern-limit", "5", "`user_id_pattern` took too many steps on this ID",
     "[Rewrite the expression](formats.md#regular-expressions)"},
    {Cause::ram_faulty, "ram-faulty", "1", "The RAM has bad cells", "Reject the unit"},
    {Cause::refresh_cut_short, "refresh-cut-short", "3", "The chip restarted during a refresh",
     "Measure VCI while the booster runs, and check the contacts"},
    {Cause::resume_unclear, "resume-unclear", "5",
     "`--resume` could mean several units in doubt from this socket",
     "Give the unit's label, or first finish or dismiss the others", Refuses::presentation},
    {Cause::sensing_cut_short, "sensing-cut-short", "3", "The chip restarted during VCOM sensing",
     "Measure VCI while the booster runs, and check the contacts"},
    {Cause::serials_used_up, "serials-used-up", "3", "The job has no serial left",
     "Raise `last_serial`, or lengthen the list of IDs", Refuses::module, Stops::run},
    {Cause::simulator, "simulator", "3", "The simulated module [objects](simulator.md#what-it-objects-to)",
     "Check your raw commands, extra commands and clocks"},
    {Cause::slot_not_blank, "slot-not-blank", "1", "The slot that the burn selected already holds something",
     "Reject the unit"},
    {Cause::stray_burn, "stray-burn", "1", "Another field changed during a burn",
     "Reject the unit, and check the link with `doctor`"},
    {Cause::temperature_out_of_limits, "temperature-out-of-limits", "1",
     "The temperature is outside the limits",
     "Let the unit reach room temperature. Reject it if it fails again"},
    {Cause::too_many_attempts, "too-many-attempts", "5", "The unit has used up `max_attempts`",
     "Reject the unit", Refuses::repetition},
    {Cause::unfinished, "unfinished", "130", "In a JUnit file: the run has not ended, or was killed",
     "Use `report --junit`"},
    {Cause::unit_in_doubt, "unit-in-doubt", "5, 7",
     "The unit has a burn that was never verified. It is 7 if this job burned something else",
     "[Run the job that began the burn](refused-units.md#a-unit-in-doubt)"},
    {Cause::unit_spoiled, "unit-spoiled", "5", "The unit once failed with `stray-burn`", "Reject the unit"},
    {Cause::unknown_socket, "unknown-socket", "5", "A scan of `@NAME` names no socket",
     "Scan a name that the message lists"},
    {Cause::unreliable_link, "unreliable-link", "3", "Data reads back wrong now and then",
     "Shorten the wires, check the ground and the SDA resistor, or lower `clock_hz`"},
    {Cause::unsupported, "unsupported", "6", "This chip, bus or fixture [cannot do it](chips.md)",
     "Follow the hint"},
    {Cause::unverified, "unverified", "7", "A burn was not read back",
     "Keep the unit apart, fix the fault, and repeat the command with its label or `--resume`"},
    {Cause::user_id_differs, "user-id-differs", "1", "The ID is not the expected one",
     "Check that the unit was programmed, and belongs to this lot"},
    {Cause::vci_low, "vci-low", "1", "VCI drops while the booster runs",
     "Reject the unit. If good ones fail too, check the supply and the contacts"},
    {Cause::vcom_out_of_limits, "vcom-out-of-limits", "1", "The VCOM is outside the limits",
     "Reject the unit. If all fail, check the limits' signs and the LUT used for sensing"},
    {Cause::verify_failed, "verify-failed", "1", "The OTP read back wrong",
     "Reject the unit, but see [SSD1607](burn-safety.md#ssd1607). If it happens often, check VPP under load "
     "and `vpp_settle_ms`"},
    {Cause::version_differs, "version-differs", "1", "The waveform version is not the expected one",
     "Check that the unit was programmed, and belongs to this lot"},
    {Cause::vpp_command, "vpp-command", "3", "The program that switches VPP failed",
     "**Switch VPP off by hand.** Check `[vpp_command]`", Refuses::module, Stops::socket},
    {Cause::vpp_left_on, "vpp-left-on", "3",
     "VPP could not be switched off. Under any other cause, the message also says \"VPP may be on\"",
     "**Switch VPP off by hand** before you touch the module"},
    {Cause::waveform_differs, "waveform-differs", "1",
     "The waveform, or a mode that the file states, is not the file's",
     "Reject the unit. If only the VCOM differs, give `--any-vcom`"},
    {Cause::waveform_unreadable, "waveform-unreadable", "6",
     "The chip [cannot show its waveform](burn-safety.md#verifying-a-waveform)",
     "Use the option that the hint names"},
    {Cause::wiring, "wiring", "3", "`doctor` found a bad wire", "Mend the wire that it names"},
    {Cause::write_failed, "write-failed", "3", "A file could not be written",
     "Check the disk, or write elsewhere"},
    {Cause::wrong_chip, "wrong-chip", "5", "The chip is not the profile's",
     "Set the module aside, or run `identify` and correct `--panel`"},
    {Cause::wrong_job, "wrong-job", "2", "The checksum is not that of `--expect-job`",
     "Use the released job and its files"},
    {Cause::wrong_label, "wrong-label", "5",
     "A job gave this module's ID to another label. A single command with `--unit` checks this too",
     "[Check the label](refused-units.md#a-refused-unit)", Refuses::presentation},
    {Cause::wrong_line_db, "wrong-line-db", "3", "The database is another one, has lost data, or is newer",
     "Check the address, or [rejoin or upgrade](line-database.md#restore-or-upgrade-the-database)"},
});

constexpr bool has_each_cause_in_its_place() {
    for (std::size_t i = 0; i < cause_table.size(); ++i) {
        if (cause_table.at(i).cause != static_cast<Cause>(i)) {
            return false;
        }
    }
    return cause_table.size() == static_cast<std::size_t>(Cause::unknown);
}
static_assert(has_each_cause_in_its_place());

constexpr CauseInfo unknown_cause{.cause = Cause::unknown};

}  // namespace

std::span<const CauseInfo> all_causes() {
    return cause_table;
}

const CauseInfo& info_of(Cause cause) {
    return cause == Cause::unknown ? unknown_cause : cause_table.at(static_cast<std::size_t>(cause));
}

Cause cause_named(std::string_view name) {
    const auto* found = std::ranges::find(cause_table, name, &CauseInfo::name);
    return found == cause_table.end() ? Cause::unknown : found->cause;
}

}  // namespace epd
