#include "core/otp/burn/session.hpp"

#include <algorithm>
#include <array>

#include "core/otp/burn/stage.hpp"

namespace epd {
namespace {

struct FieldFacts {
    Op burn_command;
    std::string_view title;
};

const FieldFacts& facts_of(Field field) {
    static constexpr std::array<FieldFacts, 4> facts{{
        {Op::burn_waveform, "the waveform"},
        {Op::burn_vcom, "VCOM"},
        {Op::burn_options, "the options and user ID"},
        {Op::burn_init_code, "the initial code"},
    }};
    return facts.at(static_cast<std::size_t>(field));
}

}  // namespace

std::string_view title_of(Field field) {
    return facts_of(field).title;
}

void BurnSession::intend(const Burn& plan) {
    link().bus().sync();
    link().check_interruption();
    if (!deferral_) {
        deferral_.emplace(link());
    }
    const Bytes crc = plan.field() == Field::waveform ? unit_.otp.waveform().unseen_crc() : Bytes{};
    unit_.job.burn_log->intend({plan.field(), crc.empty() ? plan.before() : crc, plan.wanted(),
                                unit_.otp.known_id(), is_bench_supply(unit_.setup().fixture().vpp)});
    commands_.push_back({plan});
}

void BurnSession::stage(const Burn& plan) {
    if (!stage_registers(link(), plan)) {
        unit_.recorder.warn(
            "the chip does not show its registers before a burn, so they were only verified after it");
    }
}

void BurnSession::fire(const Burn& plan) {
    BurnCommand& command =
        *std::ranges::find(commands_, plan.field(), [](const BurnCommand& one) { return one.plan.field(); });
    link().bus().sync();
    if (is_late()) {
        vpp_.emplace(unit_.module.vpp());
    }
    command.sent = true;
    if (plan.sets_bits() || !unit_.setup().readable()) {
        unit_.recorder.note({"burned", true});
    }
    link().fire(facts_of(plan.field()).burn_command);
    if (is_late()) {
        switch_off();
    }
}

void BurnSession::vpp_on() {
    if (!is_late()) {
        vpp_.emplace(unit_.module.vpp());
        exposed_ = true;
    }
}

void BurnSession::vpp_off() {
    if (!is_late()) {
        link().bus().sync();
        switch_off();
    }
}

void BurnSession::close_if_harmless(const Burn& selection) {
    if (!selection.sets_bits()) {
        unit_.job.burn_log->conclude(selection.field(), BurnResult::verified, selection.wanted());
        commands_.clear();
        deferral_.reset();
    }
}

bool BurnSession::is_late() const {
    return unit_.setup().fixture().vpp_order == VppOrder::late;
}

void BurnSession::switch_off() {
    vpp_.reset();
    // The guard keeps a failure to itself.
    if (unit_.module.vpp().may_be_on()) {
        unit_.module.vpp().switch_off();
    }
}

}  // namespace epd
