#include "tests/cli/run/station.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <thread>

#include <fmt/core.h>

#include "core/otp/user_id.hpp"

namespace epd::test {

namespace fs = std::filesystem;

namespace {

Ran explained(const Finished& finished) {
    UNSCOPED_INFO("exit " << finished.exit_code << "\n" << finished.err);
    return {finished};
}

}  // namespace

std::string waveform_step() {
    return fmt::format("[[step]]\ndo = 'program-ws-otp'\nfile = '{}'\n", example_bank("ssd1680"));
}

Station::Station(Kind kind, std::size_t sockets) : kind_(kind), sockets_(sockets) {
    for (std::size_t i = 0; kind == Kind::usb && i < sockets; ++i) {
        bench.add({.site = {.module = {.chip = "ssd1680"}}});
    }
    set_faults(Words(sockets, ""));
    set_job(id_step);
}

void Station::set_job(const std::string& text) {
    home.write("job.toml", "format = 1\nname = 'lot 7'\npanel = 'ssd1680'\n" + text);
}

void Station::set_faults(const Words& faults) {
    std::string jig =
        kind_ == Kind::usb ? slurp(source_dir() / "fixtures/ft232h.toml") : "format = 1\nadapter = 'sim'\n";
    for (std::size_t i = 0; i < sockets_; ++i) {
        jig += fmt::format("[[socket]]\nname = '{:c}'\n", 'A' + i);
        if (kind_ == Kind::usb) {
            jig += fmt::format("port = '{}'\n", bench.device(i).port);
            bench.site(i).module.faults = faults.at(i).empty() ? Words{} : Words{faults[i]};
        } else {
            jig += fmt::format("state = '{}'\n", module(i).string());
            jig += faults.at(i).empty() ? "" : fmt::format("faults = ['{}']\n", faults[i]);
        }
    }
    home.write("jig.toml", jig);
}

Launch Station::launch(const Words& words) const {
    Launch launch = program(home, words);
    launch.environment["EPDFLASH_FIXTURE"] = "jig.toml";
    launch.environment["EPDFLASH_PANEL"] = "ssd1680";
    return kind_ == Kind::usb ? bench.attach(launch) : launch;
}

Ran Station::command(const Words& words, std::string_view input) const {
    Launch how = launch(words);
    how.input = input;
    return explained(run(how));
}

Launch Station::job_launch(const Words& more) const {
    Words words{"run", "job.toml", "--yes", "--json"};
    words.insert(words.end(), more.begin(), more.end());
    return launch(words);
}

Ran Station::run_job(const Words& more, std::string_view input) const {
    bench.clear_results();
    Launch how = job_launch(more);
    how.input = input;
    return explained(run(how));
}

Finished Station::run_on_terminal(const std::string& words, const std::string& no_color,
                                  std::string_view input) const {
    Launch how = launch({});
    how.environment.merge(std::map<std::string, std::string>{
        {"PROGRAM", how.arguments.front()}, {"SHELL", "/bin/sh"}, {"TERM", "xterm"}, {"NO_COLOR", no_color}});
    how.arguments = {"script", "-qec", "\"$PROGRAM\" run job.toml " + words, "/dev/null"};
    how.input = input;
    return run(how);
}

Json Station::records() {
    Words words{"report", "--jsonl", "records.jsonl"};
    if (kind_ == Kind::simulated) {
        words.emplace_back("--simulated");
    }
    REQUIRE(run(program(home, words)).exit_code == 0);
    Json records = Json::array();
    std::istringstream lines(slurp(home / "records.jsonl"));
    for (std::string line; std::getline(lines, line);) {
        records.push_back(parse_json(line));
    }
    return records;
}

fs::path Station::module(std::size_t socket) const {
    return kind_ == Kind::usb ? bench.files(socket).module : home / fmt::format("module{}", socket);
}

std::string Station::id_in(std::size_t socket) const {
    const fs::path file = module(socket) / "user-id.bin";
    return fs::exists(file) ? id_as_text(slurp_bytes(file)) : "";
}

void Station::insert(const std::string& id, std::size_t socket) const {
    fs::remove_all(module(socket));
    fs::create_directories(module(socket));
    std::ofstream(module(socket) / "user-id.bin") << id;
}

Words column(const Json& list, std::string_view key) {
    Words values;
    for (const Json& item : list) {
        values.push_back(item.at(key).is_string() ? item.at(key).get<std::string>() : item.at(key).dump());
    }
    return values;
}

Words of_units(const Ran& ran, std::string_view key) {
    return column(ran.result().at("units"), key);
}

std::string cause_of(const Ran& ran) {
    const Json error = ran.json().at("error");
    return error.is_null() ? "none" : error.at("cause").get<std::string>();
}

Words sorted(Words words) {
    std::ranges::sort(words);
    return words;
}

void wait_until(const std::function<bool()>& reached) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(10);
    while (!reached()) {
        if (std::chrono::steady_clock::now() > deadline) {
            FAIL("the other process never got there");
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
}

}  // namespace epd::test
