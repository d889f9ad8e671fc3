#include "core/operations/raw.hpp"

#include <fmt/format.h>

#include "core/otp/unit.hpp"
#include "core/sequences/segment_driver.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr std::size_t register_size = 3;

struct Item {
    /// Nothing for a pause.
    std::optional<std::uint8_t> command;
    Bytes data;
    std::size_t reply_size = 0;
    std::chrono::milliseconds pause{};
};

Item parse_item(std::string text) {
    if (text.starts_with("wait=")) {
        return {.pause = std::chrono::milliseconds(parse_integer(text.substr(5), 0, 60'000))};
    }
    Item item;
    if (const std::size_t slash = text.find('/'); slash != std::string::npos) {
        item.reply_size = static_cast<std::size_t>(parse_integer(text.substr(slash + 1), 1, 65'536));
        text.erase(slash);
    }
    const std::size_t equals = text.find('=');
    item.data = parse_hex(text.substr(0, equals));
    if (equals != std::string::npos && item.data.size() == 1) {
        append(item.data, parse_hex(text.substr(equals + 1)));
    } else if (item.data.empty() || equals != std::string::npos) {
        throw invalid("a command is one byte", "write it like 01=F90000");
    }
    item.command = item.data.front();
    item.data.erase(item.data.begin());
    if (item.reply_size > 0 && !item.data.empty()) {
        throw invalid("a read takes no parameters", "write the command and the length, like 2F/1");
    }
    return item;
}

/// Nothing makes sure that the module has the profile's chip, and makers do put in its sibling.
bool could_burn(const Chip& chip, Op op) {
    return chip.burns(op) ||
           std::ranges::any_of(siblings_of(chip), [&](const Chip* other) { return other->burns(op); });
}

void check_item(const Setup& setup, const Item& item) {
    if (item.reply_size > 0) {
        setup.require_readback("a raw read");
    }
    if (!item.command) {
        return;
    }
    if (setup.chip().has(Feature::segments)) {
        if (*item.command > 0x3F || item.data.size() + item.reply_size != register_size) {
            throw invalid("a register has an address up to 3F, and three bytes",
                          "write it like 0A=500000, or read it like 0B/3");
        }
    } else if (could_burn(setup.chip(), static_cast<Op>(*item.command))) {
        throw invalid(fmt::format("0x{:02X} burns OTP, which raw never does", *item.command),
                      "use the program commands, which plan and verify a burn");
    }
}

Bytes exchange_pixel(Link& link, const Item& item) {
    const auto op = static_cast<Op>(*item.command);
    // The bytes go out as they are typed, with no copy for the second chip.
    if (link.panel().wiring.pair_by_opcode) {
        link.address(Target::first);
    }
    if (item.reply_size > 0) {
        return link.read(op, item.reply_size);
    }
    link.send(op, item.data);
    // BUSY stays high all through deep sleep.
    if (op != Op::deep_sleep) {
        link.await_any(op, "a raw command");
    }
    return {};
}

Bytes exchange_segment(SegmentDriver& driver, const Item& item) {
    if (item.reply_size > 0) {
        const std::uint32_t value = driver.read(*item.command);
        return {low_byte(value >> 16U), low_byte(value >> 8U), low_byte(value)};
    }
    driver.write(*item.command,
                 std::uint32_t{item.data[0]} << 16U | std::uint32_t{item.data[1]} << 8U | item.data[2]);
    return {};
}

void address_chip_in_focus(Link& link) {
    if (link.focus() == Target::second) {
        // It has no oscillator of its own.
        link.address(Target::first);
        enable_clock(link);
    }
    if (link.focus() != Target::both) {
        link.address(link.focus());
    }
}

void send_items(Unit& unit, const std::vector<Item>& items) {
    std::optional<SegmentDriver> driver;
    if (unit.chip().has(Feature::segments)) {
        driver.emplace(unit.link());
    } else {
        unit.module.wake();
        address_chip_in_focus(unit.link());
    }
    std::vector<std::string> replies;
    std::vector<std::string> lines;
    unit.recorder.note({"replies", replies});
    for (const Item& item : items) {
        if (!item.command) {
            unit.link().pause(item.pause);
            continue;
        }
        const Bytes reply = driver ? exchange_segment(*driver, item) : exchange_pixel(unit.link(), item);
        if (!reply.empty()) {
            replies.push_back(to_hex(reply));
            lines.push_back(fmt::format("{:02X}: {}", *item.command, to_hex(reply, " ")));
            unit.recorder.note({"replies", replies, "Replies", fmt::format("{}", fmt::join(lines, "\n"))});
        }
    }
}

}  // namespace

Operation raw(const Setup& setup, const std::vector<std::string>& items) {
    std::vector<Item> parsed;
    for (const std::string& text : items) {
        try {
            parsed.push_back(parse_item(text));
            check_item(setup, parsed.back());
        } catch (const Error& error) {
            throw error.at(fmt::format("'{}'", text));
        }
    }
    return {.run = [parsed](Unit& unit) { send_items(unit, parsed); }};
}

}  // namespace epd
