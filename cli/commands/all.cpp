#include "cli/commands/all.hpp"

#include <array>

namespace epd::cli {

namespace {

/// Every job checks the chip, so every step can say not to refuse it.
std::vector<Command> with_force_chip(std::vector<Command> commands) {
    for (Command& command : commands) {
        if (command.operation != nullptr) {
            command.options.push_back(
                {"force-chip", "",
                 "only warn if the chip is not the profile's; in a job, this counts for every step"});
        }
    }
    return commands;
}

}  // namespace

std::span<const Command> all_commands() {
    static const std::vector<Command> commands = with_force_chip({
        // clang-format off
        run_command(),
        report_command(),
        sync_command(),
        doctor_command(),
        identify_command(),
        status_command(),
        init_command(),
        draw_command(),
        program_ws_otp_command(),
        program_vcom_otp_command(),
        program_user_id_command(),
        program_init_otp_command(),
        read_otp_command(),
        read_lut_command(),
        crc_command(),
        vcom_sense_command(),
        detect_vci_command(),
        detect_hv_command(),
        ram_test_command(),
        temperature_command(),
        sleep_command(),
        raw_command(),
        ws_build_command(),
        ws_show_command(),
        adapters_command(),
        panels_command(),
        generate_command(),
        // clang-format on
    });
    return commands;
}

std::span<const Option> global_options() {
    static constexpr auto options = std::to_array<Option>({
        {"panel", "NAME|FILE", "the panel profile (or EPDFLASH_PANEL); 'epdflash panels' lists the names"},
        {"fixture", "NAME|FILE",
         "the jig (or EPDFLASH_FIXTURE); 'epdflash adapters' lists the names. There is no default, and 'sim' "
         "is the simulator"},
        {"adapter", "SERIAL|PORT",
         "which USB adapter (or EPDFLASH_ADAPTER), for a fixture with one socket; 'epdflash adapters' lists "
         "them"},
        {"socket", "NAME", "which of the fixture's sockets to use"},
        {"json", "", "print the result as one JSON object"},
        {"trace", "FILE", "log the bus traffic; a VCD for PulseView when the name ends in .vcd"},
        {"ledger", "FILE", "the station's records (default: $XDG_STATE_HOME/epdflash/ledger.sqlite)"},
        {"line-db", "URL", "the line's PostgreSQL database (or EPDFLASH_LINE_DB), for run, sync and report"},
        {"station", "NAME", "recorded with each unit (default: the host name)"},
        {"operator", "NAME", "recorded with each unit (default: the login name)"},
        {"work-order", "NAME", "recorded with each unit"},
        {"sim-chip", "NAME", "the simulated module's chip (default: the panel's)"},
        {"sim-state", "FOLDER", "keep the simulated module's OTP and picture there between commands"},
        {"sim-fault", "NAME", "give the simulated module a fault, such as weak-bit; may be repeated",
         Option::Kind::repeated},
        {"sim-trait", "NAME",
         "make the simulated chip differ in a lawful way, such as no-crc; may be repeated",
         Option::Kind::repeated},
    });
    return options;
}

}  // namespace epd::cli
