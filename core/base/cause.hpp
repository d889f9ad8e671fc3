#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>

// Why a command or a unit did not pass. Code compares these values, and never their names: a job may give a
// defect any name. The outcome is no property of a cause, since `unit_in_doubt` may be a refusal or an
// unverified burn.

namespace epd {

/// In the order of their names. `defect` and `measurement` are named by a job.
enum class Cause {
    adapter_ambiguous,
    adapter_busy,
    adapter_link,
    adapter_missing,
    adapter_permission,
    after_unit,
    already_programmed,
    assumption,
    bad_answer,
    bad_id,
    bad_input,
    bad_label,
    busy_never_rose,
    busy_timeout,
    clock,
    crc_differs,
    cut_short,
    defect,
    duplicate_id,
    duplicate_label,
    exec,
    exec_failed,
    failures_in_a_row,
    hv_not_ready,
    id_in_doubt,
    inspection_failed,
    internal,
    interrupted,
    ledger,
    line_db,
    modes_unknown,
    module_changed,
    measurement,
    no_answer,
    no_crc,
    no_lease,
    no_temperature,
    no_waveform,
    not_confirmed,
    not_inspected,
    not_locked,
    nothing_burned,
    other_family,
    otp_conflict,
    otp_in_doubt,
    otp_not_loaded,
    output,
    pattern_limit,
    ram_faulty,
    refresh_cut_short,
    resume_unclear,
    sensing_cut_short,
    serials_used_up,
    simulator,
    slot_not_blank,
    stray_burn,
    temperature_out_of_limits,
    too_many_attempts,
    unfinished,
    unit_in_doubt,
    unit_spoiled,
    unknown_socket,
    unreliable_link,
    unsupported,
    unverified,
    user_id_differs,
    vci_low,
    vcom_out_of_limits,
    verify_failed,
    version_differs,
    vpp_command,
    vpp_left_on,
    waveform_differs,
    waveform_unreadable,
    wiring,
    write_failed,
    wrong_chip,
    wrong_job,
    wrong_label,
    wrong_line_db,
    /// A record has a name that this program does not know. It is in no table.
    unknown,
};

/// What a refusal with this cause is about.
enum class Refuses {
    module,        ///< what the module is or holds, which is a verdict on the unit
    presentation,  ///< how it was presented, such as its label; it may be presented again where it lies
    repetition,    ///< a unit that has had its verdict
};

/// What cannot go on after an attempt that ends with this cause.
enum class Stops { nothing, socket, run };

struct CauseInfo {
    Cause cause;
    /// As JSON, records and reports spell it. It never changes.
    std::string_view name;
    /// For the manual's table, in Markdown.
    std::string_view exit_codes;
    std::string_view meaning;
    std::string_view remedy;
    Refuses refuses = Refuses::module;
    Stops stops = Stops::nothing;
};

[[nodiscard]] std::span<const CauseInfo> all_causes();
[[nodiscard]] const CauseInfo& info_of(Cause cause);
/// For a name from a record.
[[nodiscard]] Cause cause_named(std::string_view name);

/// A cause, and the name that it is shown under.
class NamedCause {
public:
    NamedCause(Cause cause) : cause_(cause), name_(info_of(cause).name) {}

    [[nodiscard]] static NamedCause defect(std::string_view name) {
        return {Cause::defect, std::string(name)};
    }
    [[nodiscard]] static NamedCause measurement(std::string_view name) {
        return {Cause::measurement, std::string(name) + "-out-of-limits"};
    }
    [[nodiscard]] static NamedCause stored(std::string_view name) {
        return {cause_named(name), std::string(name)};
    }

    [[nodiscard]] Cause cause() const { return cause_; }
    [[nodiscard]] const std::string& name() const { return name_; }

private:
    NamedCause(Cause cause, std::string name) : cause_(cause), name_(std::move(name)) {}

    Cause cause_;
    std::string name_;
};

}  // namespace epd
