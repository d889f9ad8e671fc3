#include "core/otp/burn/verify.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "core/otp/same_module.hpp"

namespace epd {
namespace {

using BurnCommand = BurnSession::BurnCommand;

Comparison compare_bytes(const Bytes& found, const Bytes& wanted, std::size_t id_offset) {
    Comparison comparison{.found = found};
    for (std::size_t i = 0; i < found.size(); ++i) {
        if (found[i] != wanted.at(i)) {
            const bool in_id = i >= id_offset;
            comparison.differences.push_back(fmt::format("{}byte {} is {:02X}, expected {:02X}",
                                                         in_id ? "user ID " : "", in_id ? i - id_offset : i,
                                                         found[i], wanted[i]));
        }
    }
    return comparison;
}

/// Each field that could be checked, against what it should hold: its burn's contents, or else its old ones.
using ReadBack = std::map<Field, Comparison>;

class Verifier {
public:
    Verifier(Unit& unit, const BurnSession& session, const std::optional<Error>& trouble,
             const Untouched& untouched, const WaveformCheck& check_waveform)
        : unit_(unit),
          commands_(session.commands()),
          exposed_(session.exposed()),
          trouble_(trouble),
          untouched_(untouched),
          check_waveform_(check_waveform) {}

    bool pass() {
        const BurnCommand* last_sent = nullptr;
        for (const BurnCommand& command : commands_) {
            last_sent = command.sent ? &command : last_sent;
        }
        if (trouble_ && last_sent == nullptr && !(exposed_ && unit_.setup().readable())) {
            close_unread(*trouble_);
        }
        // Cells whose burn never ended may read right today and wrong next month.
        const bool timed_out =
            trouble_ && trouble_->cause() == Cause::busy_timeout && trouble_->step() == burn_activity;
        if (last_sent != nullptr && (timed_out || (trouble_ && !unit_.setup().readable()))) {
            close_unread(in_doubt(last_sent->plan.field(), "was not seen to end", *trouble_));
        }
        ReadBack read;
        try {
            read = unit_.setup().readable() ? read_back() : ReadBack{};
        } catch (const std::exception& exception) {
            const Error failure = to_error(exception);
            if (last_sent != nullptr) {
                close_unread(
                    in_doubt(last_sent->plan.field(), "could not be read back", trouble_.value_or(failure)));
            }
            // A module that has left the socket explains whatever it answered before.
            close_unread(trouble_ && (failure.outcome() != Outcome::no_response ||
                                      trouble_->cause() != Cause::unreliable_link)
                             ? *trouble_
                             : failure);
        }
        if (has_lost_its_waveform(read)) {
            const Error changed = module_changed("no waveform", true);
            close_unread(last_sent != nullptr
                             ? in_doubt(last_sent->plan.field(), "could not be read back", changed)
                             : changed);
        }
        return judge(read);
    }

private:
    [[nodiscard]] const BurnCommand* command_of(Field field) const {
        const auto found = std::ranges::find(commands_, field,
                                             [](const BurnCommand& command) { return command.plan.field(); });
        return found == commands_.end() ? nullptr : &*found;
    }

    /// Marking sets changes which of them each mode loads, but the last match of all still loads in one.
    Bytes sample_waveform() {
        WaveformReadings& otp = unit_.otp.waveform();
        Bytes sample = otp.sample();
        if (sample != untouched_.waveform && untouched_.mode_2_set) {
            const Bytes moved = otp.sample(DisplayMode::partial);
            if (!is_blank(moved) && (moved == untouched_.waveform || moved == untouched_.mode_2_set)) {
                return untouched_.waveform.value();
            }
        }
        return sample;
    }

    /// No burn takes bits away, so this is no stray one: the module was changed while VPP was being switched.
    [[nodiscard]] bool has_lost_its_waveform(const ReadBack& read) const {
        const auto found = read.find(Field::waveform);
        return is_bench_supply(unit_.setup().fixture().vpp) && untouched_.waveform &&
               !is_blank(*untouched_.waveform) && found != read.end() && is_blank(found->second.found);
    }

    ReadBack read_once() {
        // Before a reset the registers show what was written, even if VPP was dead.
        reset(unit_.link());
        const Registers now = unit_.otp.read_registers();
        const Registers& old = untouched_.registers;
        ReadBack read;
        const auto check = [&](Field field, const Bytes& found, const std::optional<Bytes>& unless_burned) {
            const BurnCommand* command = command_of(field);
            if (command != nullptr || unless_burned) {
                const std::size_t id_offset = field == Field::options ? now.options.size() : found.size();
                read[field] = compare_bytes(
                    found, command != nullptr ? command->plan.wanted() : *unless_burned, id_offset);
            }
        };
        check(Field::options, now.burned_together(), old.burned_together());
        const bool same_vcom_slot = vcom_slot(unit_.chip(), now) == vcom_slot(unit_.chip(), old);
        check(Field::vcom, {now.vcom}, same_vcom_slot ? std::optional{Bytes{old.vcom}} : std::nullopt);
        if (command_of(Field::init_code) != nullptr) {
            check(Field::init_code, unit_.otp.read_init_code(), std::nullopt);
        }
        if (command_of(Field::waveform) != nullptr) {
            if (auto comparison = check_waveform_()) {
                read[Field::waveform] = std::move(*comparison);
            }
        } else if (const std::uint8_t spare = unit_.chip().options.waveform_spare;
                   untouched_.waveform && (now.options[0] & spare) == (old.options[0] & spare)) {
            check(Field::waveform, sample_waveform(), untouched_.waveform);
        }
        return read;
    }

    /// The wanted contents are believed at once; anything else when it has been read twice.
    ReadBack read_back() {
        std::optional<ReadBack> last;
        Error failure = unreliable_link("no two readings agree");
        for (int attempt = 0; attempt < 3; ++attempt) {
            try {
                ReadBack now = read_once();
                const auto as_wanted = [](const auto& field) { return field.second.differences.empty(); };
                if (std::ranges::all_of(now, as_wanted) || last == now) {
                    return now;
                }
                last = std::move(now);
            } catch (const Error& error) {
                failure = error;
            }
        }
        throw Error(failure);
    }

    /// Whether it is certain that the burn set no bit, which a waveform that cannot be dumped never allows.
    [[nodiscard]] bool set_nothing(const BurnCommand& command, const Comparison& result) const {
        const bool exact = command.plan.field() != Field::waveform || unit_.otp.waveform().dumps();
        return (exact || !command.sent) && result.found == command.plan.before();
    }

    [[nodiscard]] BurnResult result_of(const BurnCommand& command, const ReadBack& read) const {
        const auto found = read.find(command.plan.field());
        if (found == read.end()) {
            return command.sent ? BurnResult::unverified : BurnResult::not_started;
        }
        if (found->second.differences.empty() && (command.sent || command.plan.sets_bits())) {
            return BurnResult::verified;
        }
        if (trouble_ && set_nothing(command, found->second)) {
            return BurnResult::not_started;
        }
        return trouble_ && command.sent ? BurnResult::unverified : BurnResult::differs;
    }

    [[nodiscard]] Error not_as_wanted(const BurnCommand& command, const ReadBack& read) const {
        const Comparison& result = read.at(command.plan.field());
        const std::string details = summarise(result.differences);
        const std::string_view title = title_of(command.plan.field());
        // A mark that did not burn shows that the data which followed it had no VPP either.
        const bool all_as_before = std::ranges::all_of(commands_, [&](const BurnCommand& each) {
            const auto found = read.find(each.plan.field());
            return found == read.end() || found->second.found == each.plan.before();
        });
        if (all_as_before && set_nothing(command, result)) {
            const bool late = unit_.setup().fixture().vpp_order == VppOrder::late;
            return {
                Outcome::fail, Cause::nothing_burned,
                fmt::format("the burn of {} changed no bit: {}", title, result.differences.front()),
                fmt::format("check that VPP reaches the module at 7.25 to 7.75 V{}; the OTP is as it was, so "
                            "the unit can be tried again",
                            late ? ", and try vpp_order = \"datasheet\"" : "")};
        }
        if (!result.changed_crc.empty()) {
            return {
                Outcome::fail, Cause::verify_failed,
                fmt::format("{} reads blank after the burn, though its CRC has changed: {}", title, details),
                "do not resume: reject the unit, since it holds bits that this chip cannot show"};
        }
        if (command.plan.field() == Field::waveform && !result.found.empty() && is_blank(result.found)) {
            // A garbled address counter can move the whole image into sets that no temperature selects.
            return {Outcome::fail, Cause::verify_failed,
                    fmt::format("{} reads blank after the burn: {}", title, details),
                    unit_.chip().options.waveform_used != 0
                        ? fmt::format(
                              "do not resume, since {} cannot show every bit that was set; check VPP, then "
                              "reject the unit, or burn its spare bank with --spare if that is left",
                              unit_.chip().title)
                        : "check that VPP reaches the module at 7.25 to 7.75 V; if it did, reject the unit, "
                          "since "
                          "this chip cannot show every bit that was set"};
        }
        return {Outcome::fail, Cause::verify_failed,
                fmt::format("{} read back wrong after the burn: {}", title, details),
                "reject the unit; if several fail like this, check VPP under load"};
    }

    /// The ledger failing as well must not hide what became of the unit. The burn then stays open in it.
    template <typename Write>
    void to_ledger(Write write) {
        try {
            write(*unit_.job.burn_log);
        } catch (const Error& error) {
            ledger_error_ = error;
        }
    }

    [[noreturn]] void fail_with(const Error& error) {
        if (ledger_error_) {
            unit_.recorder.warn(ledger_error_->what());
        }
        throw Error(error);
    }

    [[noreturn]] void close_unread(const Error& error) {
        for (const BurnCommand& command : commands_) {
            to_ledger([&](BurnLog& burn_log) {
                burn_log.conclude(command.plan.field(), result_of(command, {}), {});
            });
        }
        fail_with(error);
    }

    /// A change in a field that the table has no burn for. It goes into the ledger as a burn that failed.
    [[nodiscard]] std::optional<Error> stray_burn(const ReadBack& read) {
        std::optional<Error> error;
        for (const auto& entry : read) {
            const Field field = entry.first;
            const Comparison& result = entry.second;
            if (command_of(field) != nullptr || result.differences.empty()) {
                continue;
            }
            unit_.otp.waveform().doubt();
            unit_.recorder.note({"burned", true});
            to_ledger([&](BurnLog& burn_log) {
                burn_log.intend({.field = field, .unit_id = unit_.otp.known_id()});
                burn_log.conclude(field, BurnResult::differs,
                                  field == Field::waveform ? Bytes{} : result.found);
            });
            error = Error(Outcome::fail, Cause::stray_burn,
                          fmt::format("{} changed during a burn of something else: {}", title_of(field),
                                      summarise(result.differences)),
                          "reject the unit; a command was probably garbled under VPP, so check the link with "
                          "'epdflash doctor'");
        }
        return error;
    }

    bool judge(const ReadBack& read) {
        std::optional<Error> doubt;
        std::optional<Error> failure;
        bool verified = true;
        for (const BurnCommand& command : commands_) {
            const Field field = command.plan.field();
            const BurnResult result = result_of(command, read);
            const Comparison found = read.contains(field) ? read.at(field) : Comparison{};
            to_ledger([&](BurnLog& burn_log) {
                burn_log.conclude(field, result, found.changed_crc.empty() ? found.found : found.changed_crc);
            });
            verified = verified && result == BurnResult::verified;
            if (command.sent && !found.differences.empty()) {
                unit_.recorder.note({"differences", found.differences});
            }
            if (result == BurnResult::unverified && trouble_) {
                doubt = in_doubt(field, "was cut short", *trouble_);
            } else if (result == BurnResult::differs && !failure) {
                failure = not_as_wanted(command, read);
            }
        }
        if (auto stray = stray_burn(read)) {
            failure = std::move(stray);
        }
        if (doubt) {
            fail_with(*doubt);
        }
        if (failure || trouble_) {
            fail_with(failure ? failure->during("the verification") : *trouble_);
        }
        if (ledger_error_) {
            throw Error(*ledger_error_);
        }
        return verified;
    }

    Unit& unit_;
    const std::vector<BurnCommand>& commands_;
    bool exposed_;
    const std::optional<Error>& trouble_;
    const Untouched& untouched_;
    const WaveformCheck& check_waveform_;
    std::optional<Error> ledger_error_;
};

}  // namespace

Error in_doubt(Field field, std::string_view what_happened, const Error& reason) {
    return Error(
               Outcome::unverified, Cause::unverified,
               fmt::format("the burn of {} began and {}: {}", title_of(field), what_happened, reason.what()),
               "quarantine the unit; once the cause is fixed, run the same command on it with --resume")
        .during(burn_activity);
}

bool verify_burns(Unit& unit, const BurnSession& session, const std::optional<Error>& trouble,
                  const Untouched& untouched, const WaveformCheck& check_waveform) {
    return Verifier(unit, session, trouble, untouched, check_waveform).pass();
}

}  // namespace epd
