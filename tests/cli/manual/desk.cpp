#include "tests/cli/manual/desk.hpp"

#include <sstream>

#include "tests/spidev/attach.hpp"

namespace epd::test {

namespace fs = std::filesystem;

std::set<fs::path> pages() {
    std::set<fs::path> all{source_dir() / "README.md"};
    for (const auto& entry : fs::directory_iterator(source_dir() / "docs")) {
        if (entry.path().extension() == ".md") {
            all.insert(entry.path());
        }
    }
    return all;
}

std::vector<std::string> lines_of(const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) {
        lines.push_back(line);
    }
    return lines;
}

Desk::Desk(const RigSpec& spec) : rig_(spec) {
    rig_.home.write("bank.toml", slurp(example_bank("ssd1680")));
    std::string job;
    for (const std::string& line : lines_of(slurp(source_dir() / "fixtures/jobs/program.toml"))) {
        job += (line.starts_with("file = ") ? "file = \"bank.toml\"" : line) + "\n";
    }
    rig_.home.write("job.toml", job);
    std::string lut = "const unsigned char lut_full[] = {0x40";
    for (int i = 1; i < 70; ++i) {
        lut += i == 35 ? ", 0x0A" : ", 0x00";
    }
    rig_.home.write("driver.c", lut + "};\n");
    fs::copy_file(source_dir() / "docs/card.png", rig_.home / "label.png");
}

/// A module from a shop has its waveform and its ID already.
void Desk::set_up_pi() {
    pi_.emplace(RigSpec{.panel = "gdey0213b74", .fixture = "rpi-hat"});
    pi_->bench().site().pins["vpp"] = "GPIO23";
    for (Words words :
         {Words{"program-ws-otp", example_bank("ssd1680")}, {"program-user-id", "--text", "L7000001"}}) {
        words.insert(words.end(),
                     {"--yes", "--panel", "gdey0213b74", "--fixture", "sim", "--sim-state", pi_->module()});
        REQUIRE(run(program(pi_->home, words)).exit_code == 0);
    }
}

Finished Desk::shell(const std::string& script, const std::string& line_db) {
    Launch launch = rig_.launch({});
    const std::string exec_program = "exec '" + launch.arguments[0] + "' \"$@\"";
    std::string dispatch = "#!/bin/sh\n";
    // A command goes to the Pi if it names a fixture such as rpi-hat or pi-jig.toml.
    if (script.find("pi-") != std::string::npos) {
        if (!pi_) {
            set_up_pi();
        }
        dispatch += "case \"$*\" in *pi-*) ";
        for (const auto& [name, value] : board::attach(pi_->bench(), "", launch).environment) {
            if (name == "LD_PRELOAD" || !launch.environment.contains(name) ||
                launch.environment.at(name) != value) {
                dispatch.append(name).append("='").append(value).append("' ");
            }
        }
        dispatch += exec_program + ";; esac\n";
    }
    // Only the program gets the stand-in's clock, which would otherwise reach the shell too.
    dispatch += "LD_PRELOAD='" + launch.environment["LD_PRELOAD"] + "' " + exec_program + "\n";
    launch.environment.erase("LD_PRELOAD");
    const fs::path wrapper = rig_.home.write("bin/epdflash", dispatch);
    fs::permissions(wrapper, fs::perms::owner_all);
    launch.environment["PATH"] = wrapper.parent_path().string() + ":/usr/bin:/bin";
    launch.environment["EXAMPLES"] = source_dir();
    launch.environment["EPDFLASH_LINE_DB"] = line_db;
    launch.arguments = {"/bin/bash", "-e", "-c", script};
    Finished finished = run(launch);
    UNSCOPED_INFO(script << finished.out << finished.err);
    return finished;
}

}  // namespace epd::test
