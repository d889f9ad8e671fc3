#include <optional>

#include <fmt/core.h>

#include "transports/trace/command_names.hpp"
#include "transports/trace/sink.hpp"

namespace epd::trace {
namespace {

double milliseconds(Duration time) {
    return std::chrono::duration<double, std::milli>(time).count();
}

/// One line a call: milliseconds, what was done, and with what.
class LogSink final : public Sink {
public:
    explicit LogSink(std::ostream& out) : out_(out) {}

    void set_time(Duration time) override { time_ = time; }

    void opened(std::string_view description, const BusSettings& settings) override {
        const std::string clocks =
            fmt::format(", writes up to {}, reads up to {}", to_string(settings.write_clock),
                        to_string(settings.read_clock));
        line("open", fmt::format("{}: {}{}{}", description, to_string(settings.kind),
                                 is_parallel(settings.kind) ? "" : clocks,
                                 settings.swap_cs_and_dc ? ", CS# and D/C# swapped" : ""));
    }

    void set(Signal which, bool active) override {
        if (which == Signal::reset) {
            line("reset", active ? "asserted" : "released");
        } else {
            line(which == Signal::vci ? "vci" : "vpp", active ? "on" : "off");
        }
    }

    void select(Target target) override {
        line("select", target == Target::both    ? "both chips"
                       : target == Target::first ? "first chip"
                                                 : "second chip");
    }

    void write(std::uint8_t command, ByteView data) override { line("write", describe(command, data)); }
    void read(std::uint8_t command, ByteView reply) override { line("read", describe(command, reply)); }
    void read_status(std::uint8_t reply) override { line("status", fmt::format("{:02X}", reply)); }

    void exchange(std::uint32_t frame, std::uint32_t reply) override {
        line("frame", fmt::format("{:08X} -> {:08X}", frame, reply));
    }

    /// The line grows with each change of level, so a wait that never ends shows too.
    void busy(bool level) override {
        const std::string_view word = level ? "high" : "low";
        if (!wait_) {
            start_line("busy", word);
            wait_ = Wait{.start = time_, .level = level};
        } else if (level != wait_->level) {
            out_ << fmt::format(", {} after {:.3f} ms", word, milliseconds(time_ - wait_->start));
        }
        wait_->level = level;
        ++wait_->polls;
    }

    void failed(std::string_view call, std::string_view message) override {
        line("failed", fmt::format("{}: {}", call, message));
    }

    void closed() override { line("close", "vpp off"); }
    void finish() override { end_wait(); }

private:
    struct Wait {
        Duration start{};
        bool level = false;
        std::size_t polls = 0;
    };

    static std::string describe(std::uint8_t command, ByteView data) {
        const std::string_view name = command_name(command);
        std::string text = fmt::format("{:02X}{}{}", command, name.empty() ? "" : " ", name);
        return data.empty() ? text : fmt::format("{:<22} {}", text + ":", to_hex(data, " "));
    }

    void end_wait() {
        if (wait_) {
            out_ << " (" << wait_->polls << (wait_->polls == 1 ? " poll)\n" : " polls)\n");
            wait_.reset();
        }
    }

    void start_line(std::string_view what, std::string_view detail) {
        end_wait();
        out_ << fmt::format("{:10.3f} ms  {:<6} {}", milliseconds(time_), what, detail);
    }

    void line(std::string_view what, std::string_view detail) {
        start_line(what, detail);
        out_ << '\n';
    }

    std::ostream& out_;
    Duration time_{};
    std::optional<Wait> wait_;
};

}  // namespace

std::unique_ptr<Sink> make_log_sink(std::ostream& out) {
    return std::make_unique<LogSink>(out);
}

}  // namespace epd::trace
