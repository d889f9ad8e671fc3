#include "core/waveform/formats/hex_file.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include <fmt/core.h>

#include "core/text/values.hpp"

namespace epd::formats {
namespace {

constexpr auto export_again = "the file is damaged or was edited; export it again";

enum IntelType : std::uint8_t { data, end_of_file, segment_base, segment_start, linear_base, linear_start };

std::uint64_t big_endian(ByteView bytes) {
    return std::accumulate(bytes.begin(), bytes.end(), std::uint64_t{0},
                           [](std::uint64_t value, std::uint8_t byte) { return (value << 8U) | byte; });
}

std::uint8_t sum_of(ByteView bytes) {
    return low_byte(std::accumulate(bytes.begin(), bytes.end(), 0U));
}

bool is_intel(std::string_view line) {
    return line.starts_with(':');
}

bool is_motorola(std::string_view line) {
    return line.size() >= 2 && (line[0] == 'S' || line[0] == 's') && is_digit(line[1]);
}

class RecordReader {
public:
    explicit RecordReader(const TextFile& file) : file_(file) {}

    std::map<std::uint64_t, std::uint8_t> read() {
        for (const TextLine& line : file_.lines()) {
            if (line.is_comment()) {
                continue;
            }
            line_ = line.number;
            if (ended_) {
                throw file_.error(line_, "there is more after the end record", "keep one image in a file");
            }
            if (is_intel(line.text)) {
                intel(line.text.substr(1));
            } else if (is_motorola(line.text)) {
                motorola(line.text[1] - '0', line.text.substr(2));
            } else {
                throw file_.error(line_, quote(line.text) + " is not a record", export_again);
            }
        }
        if (!ended_ && !counted_) {
            throw file_.error(line_, "the end record is missing", "the file is cut short; export it again");
        }
        if (memory_.empty()) {
            throw file_.error(0, "the records hold no data", "export the waveform again");
        }
        return std::move(memory_);
    }

private:
    /// The record without its length and checksum. `uncounted` bytes lie outside its length.
    [[nodiscard]] Bytes checked(std::string_view digits, std::size_t uncounted, std::uint8_t total) const {
        const auto record = hex_pairs(digits);
        if (!record) {
            throw file_.error(line_, "the record is not pairs of hex digits", export_again);
        }
        if (record->size() < 2 || record->size() != record->front() + uncounted) {
            throw file_.error(line_, "the record is not as long as it says", export_again);
        }
        if (const std::uint8_t sum = sum_of(*record); sum != total) {
            throw file_.error(line_,
                              fmt::format("the checksum is {:02X}, but the record gives {:02X}",
                                          record->back(), low_byte(record->back() + total - sum)),
                              export_again);
        }
        return {record->begin() + 1, record->end() - 1};
    }

    void intel(std::string_view digits) {
        const Bytes record = checked(digits, 5, 0x00);
        const ByteView payload = ByteView(record).subspan(3);
        const std::uint8_t type = record[2];
        if (type == data) {
            store(base_ + big_endian(ByteView(record).first(2)), payload);
        } else if (type == end_of_file && payload.empty()) {
            ended_ = true;
        } else if ((type == segment_base || type == linear_base) && payload.size() == 2) {
            base_ = big_endian(payload) << (type == segment_base ? 4U : 16U);
        } else if (type != segment_start && type != linear_start) {
            throw file_.error(line_, fmt::format("this record of type {:02X} is not Intel HEX", type),
                              export_again);
        }
    }

    void motorola(int type, std::string_view digits) {
        constexpr std::array<std::size_t, 10> address_sizes{2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
        const std::size_t address_size = address_sizes.at(static_cast<std::size_t>(type));
        const Bytes record = checked(digits, 1, 0xFF);
        if (address_size == 0 || record.size() < address_size) {
            throw file_.error(line_, fmt::format("this S{} record is not valid", type), export_again);
        }
        const std::uint64_t address = big_endian(ByteView(record).first(address_size));
        counted_ = type == 5 || type == 6;
        ended_ = type >= 7;
        if (type >= 1 && type <= 3) {
            store(address, ByteView(record).subspan(address_size));
        } else if (counted_ && address != data_records_) {
            throw file_.error(
                line_, fmt::format("{} data records are counted, but there are {}", address, data_records_),
                export_again);
        }
    }

    void store(std::uint64_t address, ByteView bytes) {
        ++data_records_;
        for (const std::uint8_t byte : bytes) {
            if (memory_.try_emplace(address, byte).first->second != byte) {
                throw file_.error(line_, fmt::format("address 0x{:X} is given two values", address),
                                  export_again);
            }
            if (memory_.rbegin()->first - memory_.begin()->first >= max_values) {
                throw file_.too_long(line_);
            }
            ++address;
        }
    }

    const TextFile& file_;
    std::map<std::uint64_t, std::uint8_t> memory_;
    std::uint64_t base_ = 0;
    std::uint64_t data_records_ = 0;
    int line_ = 0;
    bool ended_ = false;
    /// A count as the last record proves S-records complete, as an end record does.
    bool counted_ = false;
};

std::uint64_t base_address(const TextFile& file, std::uint64_t first, std::uint64_t end,
                           std::span<const std::size_t> sizes) {
    const auto fits = [&](std::uint64_t base) { return std::ranges::find(sizes, end - base) != sizes.end(); };
    const std::uint64_t page = first & ~std::uint64_t{0xFFFF};
    if (page == first || !fits(page)) {
        return first;
    }
    if (fits(first)) {
        throw file.error(0,
                         fmt::format("the records could be {} bytes at 0x{:X}, or {} bytes that start blank",
                                     end - first, first, end - page),
                         "export it from address 0 with no gaps");
    }
    return page;
}

}  // namespace

bool looks_like_hex_file(const TextFile& file) {
    for (const TextLine& line : file.lines()) {
        if (!line.is_comment()) {
            return is_intel(line.text) || (is_motorola(line.text) && line.text.size() >= 10 &&
                                           all_digits(line.text.substr(1, 9), 16));
        }
    }
    return false;
}

Reading read_hex_file(const TextFile& file, std::span<const std::size_t> sizes) {
    const auto memory = RecordReader(file).read();
    const std::uint64_t end = memory.rbegin()->first + 1;
    const std::uint64_t base = base_address(file, memory.begin()->first, end, sizes);

    Reading reading{Bytes(end - base), {}};
    for (const auto& [address, byte] : memory) {
        reading.bytes[address - base] = byte;
    }
    if (base != 0) {
        reading.notes.push_back(fmt::format("address 0x{:X} is taken as the first byte", base));
    }
    if (const std::size_t missing = reading.bytes.size() - memory.size(); missing > 0) {
        reading.notes.push_back(
            fmt::format("the records leave out {} bytes, which are taken as blank (00)", missing));
    }
    return reading;
}

std::string to_intel_hex(ByteView bytes) {
    constexpr std::size_t row = 16;
    std::string text;
    const auto add = [&](std::size_t address, IntelType type, ByteView payload) {
        Bytes record{low_byte(payload.size()), low_byte(address >> 8U), low_byte(address), type};
        append(record, payload);
        text += fmt::format(":{}{:02X}\n", to_hex(record), low_byte(-sum_of(record)));
    };
    for (std::size_t at = 0; at < bytes.size(); at += row) {
        add(at, data, bytes.subspan(at, std::min(row, bytes.size() - at)));
    }
    add(0, end_of_file, {});
    return text;
}

}  // namespace epd::formats
