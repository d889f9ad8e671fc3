#include "tests/cli/modules/support.hpp"

#include <set>
#include <sstream>

#include <fmt/format.h>

#include "core/system/output_file.hpp"
#include "tests/transports/sim/replay.hpp"

namespace epd::test {
namespace {

Words split_at(char divider, std::string_view text) {
    Words parts;
    std::istringstream stream{std::string(text)};
    for (std::string part; std::getline(stream, part, divider);) {
        parts.push_back(part);
    }
    return parts;
}

std::string lasting_file(std::string_view extension, ByteView contents) {
    static TempDir folder;
    static int count = 0;
    return folder.write(fmt::format("file{}.{}", ++count, extension), contents);
}

/// Where in `events` the step after `step` may be, given where `step` may be.
std::set<std::size_t> after_step(const Words& events, const std::set<std::size_t>& places,
                                 const std::string& step) {
    std::set<std::size_t> next;
    for (std::size_t at : places) {
        if (step == "...") {
            while (next.insert(at).second && at < events.size() && events[at] != "RESET" &&
                   !events[at].starts_with("VPP")) {
                ++at;
            }
        } else if (at < events.size() && bench::begins_with(events[at], step)) {
            next.insert(at + 1);
        }
    }
    return next;
}

}  // namespace

Words words(std::string_view line) {
    return split_at(' ', line);
}

Words lines_in(std::string_view text) {
    return split_at('\n', text);
}

nlohmann::json passes(Rig& rig, const Words& command) {
    const Ran ran = rig.run(command);
    CAPTURE(command, ran.err);
    REQUIRE(ran.exit_code == 0);
    CHECK(rig.violations() == Words{});
    CHECK_FALSE(rig.vpp_is_on());
    return ran.result();
}

nlohmann::json failed(const Ran& ran, int exit_code, std::string_view message, std::string_view hint) {
    CAPTURE(ran.err);
    REQUIRE(ran.exit_code == exit_code);
    nlohmann::json json = ran.json();
    const nlohmann::json& error = json.at("error");
    CHECK(error.at("code") == exit_code);
    CHECK_THAT(error.at("message").get<std::string>(), contains(message));
    CHECK_THAT(error.at("hint").get<std::string>(), contains(hint));
    CHECK_FALSE(error.at("hint").get<std::string>().empty());
    return json;
}

nlohmann::json fails(Rig& rig, const Words& command, int exit_code, std::string_view message,
                     std::string_view hint) {
    CAPTURE(command);
    const Ran ran = rig.run(command);
    CHECK_FALSE(rig.vpp_is_on());
    return failed(ran, exit_code, message, hint);
}

void saw(const Rig& rig, std::string_view steps) {
    const Words events = rig.events();
    std::set<std::size_t> places;
    for (std::size_t at = 0; at < events.size(); ++at) {
        places.insert(at);
    }
    std::string so_far;
    for (const std::string& step : split_at('|', steps)) {
        so_far += step + "|";
        places = after_step(events, places, step);
        if (places.empty()) {
            break;
        }
    }
    INFO("looked for " << so_far << " in " << fmt::format("{}", fmt::join(events, "|")));
    CHECK_FALSE(places.empty());
}

std::string toml_file(std::string_view text) {
    const std::string whole = fmt::format("format = 1\n{}\n", text);
    return lasting_file("toml", Bytes(whole.begin(), whole.end()));
}

std::string binary_file(ByteView contents) {
    return lasting_file("bin", contents);
}

std::string ftdi_fixture(std::string_view keys, std::string_view more) {
    return toml_file(fmt::format(R"(adapter = "ftdi"
bus = "spi4"
{}
[pins]
cs = "AD3"
dc = "AD4"
busy = "AD5"
reset = "AD6"
vpp = "!AD7"
vci = "!AC1"
{})",
                                 keys, more));
}

void seed(const Rig& rig, std::string_view file, ByteView contents) {
    std::filesystem::create_directories(rig.module());
    write_file(rig.module() / file, contents);
}

Bytes plain_image(const std::string& chip, std::uint8_t mark) {
    const OtpMap map = otp_map_of(chip);
    Bytes set = plain_set(chip);
    Bytes image;
    for (unsigned number = 0; number < 3; ++number) {
        set[0] = low_byte(mark | number);
        append(image, set);
    }
    image.resize(map.sets * set.size());
    const Bytes ranges = map.range_size == 2 ? Bytes{0x80, 0x0A, 0x0A, 0x1E, 0x1E, 0x3C}
                                             : Bytes{0x00, 0x08, 0x0A, 0xA0, 0x00, 0x1E, 0xE0, 0x01, 0x3C};
    // A default set has no range, and serves below 10 C as it does wherever no other matches.
    append(image, std::span(ranges).subspan(map.has_default_set ? map.range_size : 0));
    image.resize(map.sets * set.size() + map.range_size * (map.has_default_set ? map.sets - 1 : map.sets));
    return image;
}

Words burn_image(ByteView image, std::string_view options) {
    Words command = words(options);
    command.insert(command.begin(), {"program-ws-otp", binary_file(image)});
    return command;
}

}  // namespace epd::test
