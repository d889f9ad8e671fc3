#include "transports/usb/parts.hpp"

#include <algorithm>
#include <array>

namespace epd::usb {
namespace {

constexpr std::uint16_t ftdi_vendor = 0x0403;
constexpr std::array<std::uint16_t, 13> ftdi_products{0x6001, 0x6010, 0x6011, 0x6014, 0x6015, 0x6040, 0x6041,
                                                      0x6042, 0x6043, 0x6044, 0x6045, 0x6047, 0x6048};
constexpr std::uint16_t wch_vendor = 0x1A86;

constexpr Part like_ft232h(std::string_view model) {
    return {Adapter::ftdi, model, 1, 16, 1024, true, Family::ft232h};
}

constexpr Part like_ft2232h(std::string_view model) {
    return {Adapter::ftdi, model, 2, 16, 4096, true, Family::ft2232};
}

constexpr Part like_ft4232h(std::string_view model) {
    return {Adapter::ftdi, model, 2, 8, 2048, true, Family::ft4232h};
}

constexpr Part without_mpsse(std::string_view model) {
    return {.model = model,
            .obstacle = "has no MPSSE engine",
            .remedy = "use an FT232H, FT2232H, FT4232H or FT2232D"};
}

constexpr Part wrongly_jumpered(std::string_view obstacle) {
    return {.kind = Adapter::ch341,
            .model = "CH341A",
            .obstacle = obstacle,
            .remedy = "set its jumper to SPI/I2C and plug it in again, so that it shows as 1a86:5512"};
}

struct Row {
    std::uint16_t key;
    Part part;
};

// By bcdDevice. Two values are reported for each of the FT2232HP and FT4232HP.
constexpr std::array<Row, 16> ftdi_parts{{
    {0x0500, {Adapter::ftdi, "FT2232D", 1, 12, 384, false, Family::ft2232}},
    {0x0600, without_mpsse("FT232R")},
    {0x0700, like_ft2232h("FT2232H")},
    {0x0800, like_ft4232h("FT4232H")},
    {0x0900, like_ft232h("FT232H")},
    {0x1000, without_mpsse("FT-X")},
    {0x2800, like_ft2232h("FT2233HP")},
    {0x2900, like_ft4232h("FT4233HP")},
    {0x2A00, like_ft2232h("FT2232HP")},
    {0x2B00, like_ft4232h("FT4232HP")},
    {0x3000, like_ft2232h("FT2232HP")},
    {0x3100, like_ft4232h("FT4232HP")},
    {0x3200, like_ft232h("FT233HP")},
    {0x3300, like_ft232h("FT232HP")},
    {0x3500, like_ft2232h("FT2232HA")},
    {0x3600, like_ft4232h("FT4232HA")},
}};

constexpr Part ch341a{Adapter::ch341, "CH341A", 1};

// By product ID.
constexpr std::array<Row, 3> wch_parts{{
    {0x5512, ch341a},
    {0x5523, wrongly_jumpered("is in its serial-port mode")},
    {0x5584, wrongly_jumpered("is in its printer-port mode")},
}};

std::optional<Part> look_up(std::span<const Row> rows, std::uint16_t key) {
    const auto row = std::ranges::find(rows, key, &Row::key);
    return row == rows.end() ? std::nullopt : std::optional{row->part};
}

}  // namespace

std::optional<Part> identify(UsbId id, std::uint16_t release) {
    if (id.vendor == wch_vendor) {
        return look_up(wch_parts, id.product);
    }
    if (id.vendor != ftdi_vendor) {
        return std::nullopt;
    }
    const Part part = identify(Adapter::ftdi, release);
    if (part.channels == 0 || std::ranges::count(ftdi_products, id.product) != 0) {
        return part;
    }
    // Makers of other products get IDs from FTDI, and their pins must not be taken over unasked.
    return Part{.model = part.model,
                .obstacle = "has another product's ID",
                .remedy = "give that ID as the fixture's usb_id if it is the jig's adapter"};
}

Part identify(Adapter kind, std::uint16_t release) {
    return kind == Adapter::ch341 ? ch341a
                                  : look_up(ftdi_parts, release).value_or(without_mpsse("FTDI device"));
}

}  // namespace epd::usb
