// Display modes in jobs, where the waveform step and the ID step burn the same register.
#include <csignal>

#include "tests/cli/modules/modes/two_modes.hpp"

namespace epd::test {
namespace {

std::string sensed_bank_step(const std::string& file, std::string_view keys = "") {
    return fmt::format("[[step]]\ndo = 'program-ws-otp'\nfile = '{}'\nvcom = 'sensed'\n{}\n", file, keys);
}

std::string serial_step(std::string_view keys = "") {
    return fmt::format("[[step]]\ndo = 'program-user-id'\ntext = 'M{{serial}}'\n{}\n", keys);
}

/// The two steps in either order, with the modes in the bank or in the ID step.
Words each_two_mode_job() {
    const bool in_bank = each_of({true, false});
    const std::string sets = sensed_bank_step(in_bank ? two_mode_bank() : binary_file(two_mode_image()));
    const std::string id = serial_step(in_bank ? "" : "mode2_sets = [8, 9, 10]\nping_pong = 'mode2'");
    return {"run", toml_file(each_of({true, false}) ? sets + id : id + sets), "--yes"};
}

OtpFiles first_two_mode_unit() {
    OtpFiles otp = two_mode_otp(two_mode_image(0x48, 0x50));
    otp["user-id.bin"] = "4D310000000000000000";
    return otp;
}

}  // namespace

TEST_CASE("a job burns the modes of its bank or its ID step in either order") {
    const Words job = each_two_mode_job();
    Rig rig({.fixture = "sim", .traits = each_of({Words{}, Words{"load-hidden"}})});
    const Ran ran = rig.run(job);
    CAPTURE(ran.err);
    CHECK(ran.exit_code == 0);
    CHECK_THAT(ran.err, !contains("display mode"));
    CHECK(rig.burned() == first_two_mode_unit());
    CHECK(rig.run(job).exit_code == 0);
    CHECK(rig.count("VPP on") == 0);
}

TEST_CASE("a two-mode job that is killed after any burn is finished by its next run") {
    const Words job = each_two_mode_job();
    const int burn = each_of({1, 2});
    CAPTURE(slurp(job[1]), burn);
    Rig rig;
    rig.bench().site().injections = {{bench::Fault::sigkill, bench::at_event("BURN END", burn)}};
    REQUIRE(rig.run(job).exit_code == 128 + SIGKILL);
    rig.bench().site().injections.clear();
    const Ran ran = rig.run(job);
    CAPTURE(ran.err);
    CHECK(ran.exit_code == 0);
    CHECK(rig.otp("options.bin") == two_mode_options());
    CHECK(rig.otp("waveform.bin") == two_mode_image(0x48, 0x50));
    CHECK(rig.otp("user-id.bin").front() == 'M');
    CHECK_THAT(rig.run(job).err, !contains("in doubt"));
}

TEST_CASE("the ID step lets the waveform step finish mode bits that were begun") {
    Rig rig({.fixture = "sim"});
    seed(rig, "options.bin", Bytes{0x00, 0x00, 0x01});
    const std::string id = serial_step("mode2_sets = '8-10'\nping_pong = 'mode2'");
    CHECK(rig.run({"run", toml_file(id), "--yes"}).exit_code == 5);
    CHECK(rig.run({"run", toml_file(sensed_bank_step(two_mode_bank()) + id), "--yes"}).exit_code == 0);
    CHECK(rig.otp("options.bin") == two_mode_options());
}

TEST_CASE("a step that senses or draws with the job's file goes by the job's modes") {
    const std::string image = binary_file(two_mode_image());
    const bool in_id_step = each_of({true, false});
    const std::string modes = "mode2_sets = '8-10'";
    const std::string job = "[[step]]\ndo = 'program-vcom-otp'\n" +
                            sensed_bank_step(image, in_id_step ? "" : modes) +
                            serial_step(in_id_step ? modes : "") +
                            fmt::format("[[step]]\ndo = 'draw'\npattern = 'black'\nlut = '{}'\n", image);
    Rig rig({.fixture = "sim"});
    const Ran ran = rig.run({"run", toml_file(job), "--yes"});
    CHECK(ran.exit_code == 0);
    CHECK_THAT(ran.err, !contains("--mode2-sets"));
    CHECK(rig.count("28") == 1);
    CHECK(rig.count("32 80 60 40") == 2);
}

TEST_CASE("a job whose steps or bank disagree on the modes is refused when it loads") {
    const std::string job = each_of<std::string>(
        {sensed_bank_step(two_mode_bank()) + serial_step("mode2_sets = '8'"),
         serial_step("mode2_sets = '8-11'") + sensed_bank_step(two_mode_bank(), "mode2_sets = '8-10'"),
         sensed_bank_step(example_bank("ssd1680"), "ping_pong = false") +
             serial_step("ping_pong = 'mode2'")});
    Rig rig({.fixture = "sim"});
    fails(rig, {"run", toml_file(job), "--yes"}, 2, "states other display modes");
    CHECK(rig.events() == Words{});
}

TEST_CASE("each warning about a waveform is shown once and before the confirmation") {
    const std::string image = binary_file(two_mode_image("ssd1683"));
    const Words command =
        each_of({Words{"program-ws-otp", image},
                 Words{"run", toml_file(fmt::format("[[step]]\ndo = 'program-vcom-otp'\n[[step]]\ndo = "
                                                    "'program-ws-otp'\nfile = '{}'",
                                                    image))}});
    const bool is_job = command.front() == "run";
    Rig rig({.panel = "ssd1683", .fixture = is_job ? "sim-gang" : "sim"});
    const Ran unconfirmed = rig.run(command);
    CHECK(unconfirmed.json().at("error").at("cause") == "not-confirmed");
    const Json warnings = unconfirmed.json().at("warnings");
    CHECK_THAT(warnings.dump(), contains("sets 0, 1, 2: never selected") && contains("--mode2-sets LIST") &&
                                    contains("sets 8, 9, 10 look laid out"));
    CHECK(warnings.size() == 3);

    Words confirmed = command;
    confirmed.emplace_back("--yes");
    const Ran ran = rig.run(confirmed);
    CHECK(ran.exit_code == 0);
    for (const char* words_of_one : {"never selected", "--mode2-sets LIST", "laid out"}) {
        CHECK(std::ranges::count_if(lines_in(ran.err), [&](const std::string& line) {
                  return line.find(words_of_one) != std::string::npos;
              }) == 1);
    }
    if (is_job) {
        CHECK(ran.result().at("units").back().at("steps").back().at("warnings").size() == 3);
    }
}

}  // namespace epd::test
