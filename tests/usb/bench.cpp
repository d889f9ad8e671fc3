#include "tests/usb/bench.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>

namespace epd::bench {
namespace {

namespace fs = std::filesystem;

constexpr int wired_channels = 2;

std::vector<std::string> lines_of(const fs::path& file) {
    std::vector<std::string> lines;
    std::ifstream stream(file);
    for (std::string line; std::getline(stream, line);) {
        lines.push_back(line);
    }
    return lines;
}

Capture read_capture(const fs::path& file) {
    Capture capture;
    std::ifstream(file, std::ios::binary).read(reinterpret_cast<char*>(&capture), sizeof capture);
    return capture;
}

/// `value` ahead of whatever the test's own environment has in the list `name`.
std::string ahead_of(const char* name, const std::string& value) {
    const char* inherited = std::getenv(name);
    return inherited != nullptr && *inherited != '\0' ? value + ":" + inherited : value;
}

}  // namespace

int Results::count(std::string_view words) const {
    return static_cast<int>(
        std::ranges::count_if(events, [&](const std::string& event) { return begins_with(event, words); }));
}

Bench::Bench(Time time) : setup_{.time = time} {}

Bench::Bench(Device device, Time time) : Bench(time) {
    add(std::move(device));
}

std::size_t Bench::add(Device device) {
    const std::size_t index = setup_.devices.size();
    if (device.port.empty()) {
        device.port = "1-" + std::to_string(index + 1);
    }
    setup_.devices.push_back(std::move(device));
    for (int channel = 0; channel < wired_channels; ++channel) {
        fs::create_directories(files(index, channel).folder);
    }
    return index;
}

Site& Bench::site(std::size_t index, int channel) {
    return channel == 0 ? device(index).site : device(index).site_b;
}

void Bench::add_to_sysfs(const std::string& name, const std::vector<std::string>& path) const {
    fs::path device = folder() / "sys/devices";
    for (const fs::path step : path) {
        device /= step.filename();
        if (fs::create_directories(device) && step.has_parent_path()) {
            fs::create_symlink("/sys/bus" / step.parent_path(), device / "subsystem");
        }
    }
    const fs::path link = folder() / "sys/bus/usb/devices" / name;
    fs::create_directories(link.parent_path());
    fs::create_symlink(device, link);
}

std::map<std::string, std::string> Bench::environment() const {
    save_setup(folder(), setup_);
    std::map<std::string, std::string> variables{
        {folder_variable, folder().string()},
        {"LD_LIBRARY_PATH", ahead_of("LD_LIBRARY_PATH", EPDFLASH_STANDIN_FOLDER)}};
    if (setup_.time == Time::modelled) {
        variables["LD_PRELOAD"] = ahead_of("LD_PRELOAD", EPDFLASH_MODELLED_CLOCK);
        variables["ASAN_OPTIONS"] = ahead_of("ASAN_OPTIONS", "verify_asan_link_order=0");
    }
    return variables;
}

test::Launch Bench::attach(test::Launch launch) const {
    launch.environment.merge(environment());
    return launch;
}

Results Bench::results(std::size_t index, int channel) const {
    const SiteFiles site_files = files(index, channel);
    const Capture capture = read_capture(site_files.capture);
    const Device& device = setup_.devices.at(index);
    const bool from_file = (channel == 0 ? device.site : device.site_b).vpp_from_file;
    Results results{.violations = lines_of(site_files.violations),
                    .counters = capture.counters,
                    .pins = capture.pins,
                    .vpp = from_file ? says_on(site_files.vpp) : capture.vpp,
                    .vci = capture.vci};
    for (const std::string& line : lines_of(site_files.events)) {
        results.event_times.emplace_back(std::stoll(line));
        results.events.push_back(line.substr(line.find(' ') + 1));
    }
    return results;
}

void Bench::clear_results() const {
    for (std::size_t index = 0; index < setup_.devices.size(); ++index) {
        for (int channel = 0; channel < wired_channels; ++channel) {
            const SiteFiles site_files = files(index, channel);
            fs::remove(site_files.events);
            fs::remove(site_files.violations);
            Capture capture = read_capture(site_files.capture);
            capture.counters = {};
            std::ofstream(site_files.capture, std::ios::binary)
                .write(reinterpret_cast<const char*>(&capture), sizeof capture);
        }
    }
}

void Bench::order(Order what, std::size_t index, int channel) const {
    const fs::path file = files(index, channel).capture;
    // In place, since a running process has the file mapped.
    std::ofstream(file, std::ios::app).close();
    std::ofstream(file, std::ios::binary | std::ios::in)
        .seekp(offsetof(Capture, order))
        .put(static_cast<char>(what));
}

SiteFiles Bench::files(std::size_t index, int channel) const {
    return {folder(), setup_.devices.at(index).port, channel};
}

}  // namespace epd::bench
