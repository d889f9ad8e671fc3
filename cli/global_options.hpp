#pragma once

#include <string>

#include "cli/option.hpp"
#include "core/chips/chip.hpp"
#include "core/profile/fixture.hpp"
#include "core/profile/panel.hpp"

namespace epd::cli {

/// For an option that names a chip.
[[nodiscard]] inline const Chip* parse_chip(const std::string& name) {
    return &chip_named(name);
}

/// The options that every command takes, before or after its name.
struct GlobalOptions : OptionSet {
    TextOption panel{*this,
                     {.name = "panel",
                      .value = "NAME|FILE",
                      .help = "the panel profile (or EPDFLASH_PANEL); 'epdflash panels' lists the names",
                      .file = FileUse::input,
                      .variable = "EPDFLASH_PANEL",
                      .completions = shipped_panel_names}};
    TextOption fixture{*this,
                       {.name = "fixture",
                        .value = "NAME|FILE",
                        .help = "the jig (or EPDFLASH_FIXTURE); 'epdflash adapters' lists the names. There "
                                "is no default, and 'sim' "
                                "is the simulator",
                        .file = FileUse::input,
                        .variable = "EPDFLASH_FIXTURE",
                        .completions = shipped_fixture_names}};
    TextOption adapter{*this,
                       {.name = "adapter",
                        .value = "SERIAL|PORT",
                        .help = "which USB adapter (or EPDFLASH_ADAPTER), for a fixture with one socket; "
                                "'epdflash adapters' lists "
                                "them",
                        .variable = "EPDFLASH_ADAPTER"}};
    TextOption socket{*this, {"socket", "NAME", "which of the fixture's sockets to use"}};
    FlagOption json{*this, "json", "print the result as one JSON object"};
    PathOption trace{*this,
                     {.name = "trace",
                      .value = "FILE",
                      .help = "log the bus traffic; a VCD for PulseView when the name ends in .vcd",
                      .file = FileUse::in_place}};
    PathOption ledger{*this,
                      {.name = "ledger",
                       .value = "FILE",
                       .help = "the station's records (default: $XDG_STATE_HOME/epdflash/ledger.sqlite)",
                       .file = FileUse::state}};
    TextOption line_db{
        *this,
        {.name = "line-db",
         .value = "URL",
         .help = "the line's PostgreSQL database (or EPDFLASH_LINE_DB), for run, sync and report",
         .use = ValueUse::database_address,
         .variable = "EPDFLASH_LINE_DB"}};
    TextOption station{*this,
                       {.name = "station",
                        .value = "NAME",
                        .help = "recorded with each unit (default: the host name)",
                        .use = ValueUse::recorded}};
    TextOption operator_name{*this,
                             {.name = "operator",
                              .value = "NAME",
                              .help = "recorded with each unit (default: the login name)",
                              .use = ValueUse::recorded}};
    TextOption work_order{*this,
                          {.name = "work-order",
                           .value = "NAME",
                           .help = "recorded with each unit",
                           .use = ValueUse::recorded}};
    ValueOption<const Chip*> sim_chip{
        *this, {"sim-chip", "NAME", "the simulated module's chip (default: the panel's)"}, parse_chip};
    PathOption sim_state{*this,
                         {.name = "sim-state",
                          .value = "FOLDER",
                          .help = "keep the simulated module's OTP and picture there between commands",
                          .file = FileUse::state}};
    WordsOption sim_fault{
        *this,
        {"sim-fault", "NAME", "give the simulated module a fault, such as weak-bit; may be repeated",
         OptionKind::repeated}};
    WordsOption sim_trait{*this,
                          {"sim-trait", "NAME",
                           "make the simulated chip differ in a lawful way, such as no-crc; may be repeated",
                           OptionKind::repeated}};
};

}  // namespace epd::cli
