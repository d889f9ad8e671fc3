#pragma once

#include <filesystem>
#include <memory>

#include "core/bus.hpp"
#include "core/system/writing.hpp"

namespace epd::trace {

class Sink;

/// A trace file: a VCD when the name ends in .vcd, else a readable command log. It must outlive its buses,
/// which it records one after another.
class Trace {
public:
    /// A file that cannot be created is an invalid-input Error.
    explicit Trace(const std::filesystem::path& path);
    Trace(const Trace&) = delete;
    Trace& operator=(const Trace&) = delete;
    ~Trace();

    /// A Bus that does what `bus` does and records it. Failing to write the file never disturbs the bus.
    [[nodiscard]] std::unique_ptr<Bus> wrap(std::unique_ptr<Bus> bus, const BusSettings& settings);

    /// Ends the file. False if some of it could not be written.
    [[nodiscard]] bool finish();

private:
    class Recorder;

    OutputStream file_;
    std::unique_ptr<Sink> sink_;
    /// Of the latest entry. Each bus has its own clock, and carries on from here.
    Duration time_{};
};

}  // namespace epd::trace
