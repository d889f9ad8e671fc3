#pragma once

#include <memory>
#include <ostream>
#include <string_view>

#include "core/bus.hpp"

namespace epd::trace {

/// One format of trace. It is told of each call on a bus, just after the time of that call.
class Sink : public Interface {
public:
    /// From the start of the trace; never less than the last.
    virtual void set_time(Duration time) = 0;

    virtual void opened(std::string_view description, const BusSettings& settings) = 0;
    virtual void set(Signal signal, bool active) = 0;
    virtual void select(Target target) = 0;
    virtual void write(std::uint8_t command, ByteView data) = 0;
    virtual void read(std::uint8_t command, ByteView reply) = 0;
    virtual void read_status(std::uint8_t reply) = 0;
    virtual void exchange(std::uint32_t frame, std::uint32_t reply) = 0;
    virtual void busy(bool level) = 0;
    virtual void failed(std::string_view call, std::string_view message) = 0;
    /// Closing a bus switches VPP off.
    virtual void closed() = 0;
    /// Completes the file.
    virtual void finish() = 0;
};

[[nodiscard]] std::unique_ptr<Sink> make_log_sink(std::ostream& out);
[[nodiscard]] std::unique_ptr<Sink> make_vcd_sink(std::ostream& out);

}  // namespace epd::trace
