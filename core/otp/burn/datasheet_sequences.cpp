#include "core/otp/burn/datasheet_sequences.hpp"

#include "core/otp/burn/stage.hpp"
#include "core/sequences/display.hpp"
#include "core/sequences/ram.hpp"

namespace epd {
namespace {

/// Which slot to use was decided from an earlier reading of 0x2D, and this one must agree with it.
void check_slots(Link& link, const Burn& selection) {
    if (link.setup().readable() && read_registers(link).burned_together() != selection.before()) {
        throw unreliable_link("the OTP selection does not read as it did when the burn was planned");
    }
}

/// A restart before the clock is on goes unseen, and may leave the default slot selected for the data. After
/// it, a restart stops the clock, and nothing is burned.
void select_spare_again(BurnSession& session, const Burn& selection) {
    const OptionsLayout& flags = session.link().chip().options;
    if ((selection.wanted().front() & (flags.vcom_spare | flags.waveform_spare)) != 0) {
        session.stage(selection);
    }
}

/// What we add between the sensing and the VPP for its burn.
void prepare_code(BurnSession& session, const Burn& code) {
    if (session.exposed()) {
        clear_ram(session.link());
    }
    session.stage(code);
    session.intend(code);
}

}  // namespace

// clang-format off

// SSD1619A rev 0.10 and SSD1675A rev 0.10, section 9.2
void vcom_table_9_2(BurnSession& session, const Burn& selection, const FindCode& find_code) {
    Link& link = session.link();
    session.vpp_on();                                // 1
    reset(link);                                    // 2, 3
    enable_clock(link);                             // 3
    session.stage(selection);                        // 4, and our 0x38 and read-back
    session.fire(selection);                         // 5
    session.vpp_off();                               // 5
    session.close_if_harmless(selection);            //     ours
    if (const auto code = find_code()) {            // 6-9
        prepare_code(session, *code);                //     ours
        session.vpp_on();                            // 9
        session.fire(*code);                         // 10
    }
    disable_clock(link);                            // 11
    session.vpp_off();                               // 12
}

// SSD1619A rev 0.10 and SSD1675A rev 0.10, section 9.3, which has no steps 10 and 11
void waveform_table_9_3(BurnSession& session, const Burn& waveform) {
    Link& link = session.link();
    session.vpp_on();                                // 2
    reset(link);                                    // 3, 4
    enable_clock(link);                             // 4
    set_window(link, full_window(link.chip()));     // 5-7
    const Bytes plane = stage_image(link, waveform);  // 8, 9, 12
    confirm_staged(link, plane);                    //     ours
    set_counters(link, 0, 0);                       // 13
    session.fire(waveform);                          // 14
    disable_clock(link);                            // 15
    session.vpp_off();                               // 16
}

// SSD1607 rev 0.20, section 10.2
void vcom_table_10_2(BurnSession& session, const Burn& selection, const FindCode& find_code) {
    Link& link = session.link();
    session.vpp_on();                                // 1
    reset(link);                                    // 2
    check_slots(link, selection);                   // 3, 4
    session.stage(selection);                        // 5, and our read-back
    enable_clock(link);                             // 5
    select_spare_again(session, selection);          //     ours
    session.fire(selection);                         // 6
    session.vpp_off();                               // 6
    session.close_if_harmless(selection);            //     ours
    if (const auto code = find_code()) {            // 7-9
        prepare_code(session, *code);                //     ours
        session.vpp_on();                            // 9
        session.fire(*code);                         // 10
    }
    disable_clock(link);                            // 11
    session.vpp_off();                               // 12
}

// SSD1607 rev 0.20, section 10.3
void waveform_table_10_3(BurnSession& session, const Burn& selection, const Burn& waveform) {
    Link& link = session.link();
    session.vpp_on();                                // 2
    reset(link);                                    // 3
    check_slots(link, selection);                   // 4, 5
    session.stage(selection);                        // 6, and our read-back
    enable_clock(link);                             // 6
    select_spare_again(session, selection);          //     ours
    session.fire(selection);                         // 7
    set_window(link, full_window(link.chip()));     //     ours: the datasheet has two reset values for it
    const Bytes plane = stage_image(link, waveform);  // 8
    confirm_staged(link, plane);                    //     ours
    set_counters(link, 0, 0);                       // 8
    session.fire(waveform);                          // 9
    disable_clock(link);                            // 10
    session.vpp_off();                               // 11
}

// clang-format on

void registers_table(BurnSession& session, const Burn& registers) {
    Link& link = session.link();
    session.vpp_on();
    reset(link);
    // One flipped bit makes 0x2A of 0x22, which would copy the old code into a spare slot just selected.
    if ((registers.wanted().front() & link.chip().options.vcom_spare) != 0 &&
        registers.field() == Field::options) {
        link.send(Op::write_vcom, Bytes{0x00});
    }
    if (link.chip().sequences == Sequences::ssd1607) {
        check_slots(link, registers);
        session.stage(registers);
        enable_clock(link);
    } else {
        enable_clock(link);
        session.stage(registers);
    }
    session.fire(registers);
    disable_clock(link);
    session.vpp_off();
}

}  // namespace epd
