#include <optional>

#include "transports/trace/sink.hpp"
#include "transports/trace/vcd_encoder.hpp"
#include "transports/usb/framer.hpp"

namespace epd::trace {
namespace {

/// Plays each call to the ideal adapter, at its time or as soon after as the wires are free.
class VcdSink final : public Sink {
public:
    explicit VcdSink(std::ostream& out) : file_(out) {}

    void set_time(Duration time) override { file_.wait_until(time); }

    void opened(std::string_view /*description*/, const BusSettings& settings) override {
        bus_.emplace(file_, settings);
        bus_->controls.resume();
        has_vpp_ = settings.kind != BusKind::spi32;
        if (has_vpp_) {
            show("busy", false);
            show("vpp", false);
        }
        show("vci", false);
        file_.commit();
    }

    void set(Signal signal, bool active) override {
        if (signal == Signal::reset) {
            bus_->controls.want(signal, active);
            bus_->controls.apply();
        } else if (signal == Signal::vci) {
            if (!active) {
                show_vpp(false);
            }
            show("vci", active);
        } else {
            show_vpp(active);
        }
        file_.commit();
    }

    void select(Target target) override {
        if (target != Target::first) {
            bus_->encoder.show_second_select();
        }
        bus_->framer.select(target);
    }

    void write(std::uint8_t command, ByteView data) override {
        bus_->framer.write(command, data);
        file_.commit();
    }

    void read(std::uint8_t command, ByteView reply) override {
        bus_->encoder.expect(reply);
        bus_->framer.read(command, reply.size());
        file_.commit();
    }

    void read_status(std::uint8_t reply) override {
        bus_->encoder.expect({&reply, 1});
        bus_->framer.read_status();
        file_.commit();
    }

    void exchange(std::uint32_t frame, std::uint32_t reply) override {
        const auto bytes = usb::bytes_of(reply);
        bus_->encoder.expect(bytes);
        bus_->framer.exchange(frame);
        file_.commit();
    }

    void busy(bool level) override {
        show("busy", level);
        file_.commit();
    }

    void failed(std::string_view /*call*/, std::string_view /*message*/) override {}
    void closed() override { set(Signal::vpp, false); }
    void finish() override { file_.commit(); }

private:
    struct IdealBus {
        IdealBus(VcdFile& file, const BusSettings& settings)
            : encoder(file, settings.kind),
              controls(encoder, encoder.wiring()),
              framer(encoder, controls, encoder.wiring(), settings) {}

        VcdEncoder encoder;
        usb::Controls controls;
        usb::Framer framer;
    };

    void show(std::string_view name, bool level) { file_.set(file_.declare(name, false), level); }

    void show_vpp(bool on) {
        if (has_vpp_) {
            show("vpp", on);
        }
    }

    VcdFile file_;
    std::optional<IdealBus> bus_;
    bool has_vpp_ = false;
};

}  // namespace

std::unique_ptr<Sink> make_vcd_sink(std::ostream& out) {
    return std::make_unique<VcdSink>(out);
}

}  // namespace epd::trace
