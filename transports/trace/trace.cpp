#include "transports/trace/trace.hpp"

#include <functional>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/base/error.hpp"
#include "core/text/files.hpp"
#include "transports/trace/sink.hpp"

namespace epd::trace {

/// A call is recorded once the bus has taken it, so what the bus refuses shows only as a failure. What
/// follows a queued read is held back until the reply is there, and everything is while a supply is on, since
/// writing the file may block.
class Trace::Recorder final : public Bus {
public:
    Recorder(Trace& trace, std::unique_ptr<Bus> bus, const BusSettings& settings)
        : trace_(trace), bus_(std::move(bus)), origin_(bus_->clock().now() - trace.time_) {
        record([this, settings](Sink& sink) { sink.opened(bus_->description(), settings); });
    }

    ~Recorder() override {
        const Duration end = now();
        // VPP must not wait for a slow file.
        bus_.reset();
        energised_ = false;
        tell_all();
        tell(end, [](Sink& sink) { sink.closed(); });
    }

    void set(Signal signal, bool active) override {
        attempt("set a line", [&] { bus_->set(signal, active); });
        record([=](Sink& sink) { sink.set(signal, active); });
    }

    void select(Target target) override {
        attempt("select", [&] { bus_->select(target); });
        record([=](Sink& sink) { sink.select(target); });
    }

    void write(std::uint8_t command, ByteView data) override {
        attempt(fmt::format("write {:02X}", command), [&] { bus_->write(command, data); });
        record([command, bytes = to_bytes(data)](Sink& sink) { sink.write(command, bytes); });
    }

    PendingReply request(std::uint8_t command, std::size_t count) override {
        const std::string name = fmt::format("read {:02X}", command);
        PendingReply reply = attempt(name, [&] { return bus_->request(command, count); });
        awaited_ = reply;
        record([name, command, reply](Sink& sink) {
            reply->has_value() ? sink.read(command, reply->value()) : sink.failed(name, "no reply");
        });
        return reply;
    }

    std::uint8_t read_status() override {
        const std::uint8_t reply = attempt("read status", [&] { return bus_->read_status(); });
        record([=](Sink& sink) { sink.read_status(reply); });
        return reply;
    }

    std::uint32_t exchange(std::uint32_t frame) override {
        const std::uint32_t reply =
            attempt(fmt::format("frame {:08X}", frame), [&] { return bus_->exchange(frame); });
        record([=](Sink& sink) { sink.exchange(frame, reply); });
        return reply;
    }

    bool busy() override {
        const bool level = attempt("poll BUSY", [&] { return bus_->busy(); });
        record([=](Sink& sink) { sink.busy(level); });
        return level;
    }

    void sync() override {
        attempt("send the queue", [&] { bus_->sync(); });
        tell_all();
    }

    void set_energised(bool energised) override {
        bus_->set_energised(energised);
        energised_ = energised;
    }

    Clock& clock() override { return bus_->clock(); }
    [[nodiscard]] std::string description() const override { return bus_->description(); }
    void show(Lamp lamp) override { bus_->show(lamp); }
    bool start_is_active() override { return bus_->start_is_active(); }
    std::optional<std::vector<std::string>> check_supply_pins() override { return bus_->check_supply_pins(); }
    bool load_next_module() override { return bus_->load_next_module(); }

private:
    [[nodiscard]] Duration now() const { return bus_->clock().now() - origin_; }

    template <typename Call>
    auto attempt(std::string_view name, const Call& call) -> decltype(call()) {
        try {
            return call();
        } catch (const std::exception& error) {
            held_back_.emplace_back(now(), [what = std::string(name), message = std::string(error.what())](
                                               Sink& sink) { sink.failed(what, message); });
            tell_all();
            throw;
        }
    }

    void record(std::function<void(Sink&)> entry) {
        held_back_.emplace_back(now(), std::move(entry));
        if (!awaited_ || awaited_->has_value()) {
            tell_all();
        }
    }

    void tell_all() noexcept {
        if (energised_) {
            return;
        }
        for (const auto& [time, entry] : held_back_) {
            tell(time, entry);
        }
        held_back_.clear();
        awaited_.reset();
    }

    /// Every entry is flushed, so that a crash loses as few as can be.
    template <typename Entry>
    void tell(Duration time, const Entry& entry) noexcept {
        trace_.time_ = time;
        try {
            if (trace_.sink_ && trace_.file_.good()) {
                trace_.sink_->set_time(trace_.time_);
                entry(*trace_.sink_);
                trace_.file_.flush();
            }
        } catch (const std::exception&) {
            trace_.file_.setstate(std::ios::badbit);
        }
    }

    Trace& trace_;
    std::unique_ptr<Bus> bus_;
    Duration origin_;
    bool energised_ = false;
    /// The last read that was queued.
    PendingReply awaited_;
    std::vector<std::pair<Duration, std::function<void(Sink&)>>> held_back_;
};

Trace::Trace(const std::filesystem::path& path) {
    file_.open(path);
    if (!file_) {
        const std::string reason = errno_text(file_.failure());
        throw invalid(fmt::format("cannot create the trace file {}: {}", path.string(), reason),
                      "give --trace a file in a folder that exists and that you may write to");
    }
    sink_ = to_lower(path.string()).ends_with(".vcd") ? make_vcd_sink(file_) : make_log_sink(file_);
}

Trace::~Trace() {
    static_cast<void>(finish());
}

std::unique_ptr<Bus> Trace::wrap(std::unique_ptr<Bus> bus, const BusSettings& settings) {
    return std::make_unique<Recorder>(*this, std::move(bus), settings);
}

bool Trace::finish() {
    if (const std::unique_ptr<Sink> sink = std::move(sink_)) {
        sink->finish();
        file_.close();
    }
    return file_.good();
}

}  // namespace epd::trace
