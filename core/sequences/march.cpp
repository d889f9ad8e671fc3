#include "core/sequences/march.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

namespace epd {
namespace {

/// What a row holds, by its number among the rows of all planes.
using Background = std::function<Bytes(int)>;

class March {
public:
    explicit March(Link& link)
        : link_(link), chip_(link.chip()), rows_(chip_.gates * (chip_.has_red_ram ? 2 : 1)) {}

    /// Reads each row for what the last element wrote, and then writes it, before it goes on to the next.
    void element(const Background& write, bool downward = false) {
        constexpr std::size_t rows_a_round_trip = 16;
        for (int step = 0; step < rows_; ++step) {
            const int number = downward ? rows_ - 1 - step : step;
            const Plane plane = number < chip_.gates ? Plane::black_white : Plane::red;
            RamWindow window = full_window(chip_);
            window.row = number % chip_.gates;
            if (held_) {
                asked_.push_back(
                    {{plane, window.row, 0}, held_(number), ask_ram(link_, window, chip_.row_size(), plane)});
            }
            if (write) {
                write_ram(link_, plane, 0, window.row, write(number));
            }
            if (asked_.size() == rows_a_round_trip) {
                compare();
            }
        }
        compare();
        held_ = write;
    }

    [[nodiscard]] const RamFaults& faults() const { return faults_; }

private:
    struct AskedRow {
        RamByte start;
        Bytes expected;
        Pending<Bytes> read;
    };

    void compare() {
        for (const AskedRow& row : std::exchange(asked_, {})) {
            const Bytes read = row.read();
            for (std::size_t i = 0; i < read.size(); ++i) {
                if (const auto wrong = low_byte(read[i] ^ row.expected[i]); wrong != 0) {
                    faults_[{row.start.plane, row.start.row, static_cast<int>(i)}] |= wrong;
                }
            }
        }
        link_.check_interruption();
    }

    Link& link_;
    const Chip& chip_;
    int rows_;
    Background held_;
    std::vector<AskedRow> asked_;
    RamFaults faults_;
};

}  // namespace

RamFaults march(Link& link) {
    const std::size_t size = link.chip().row_size();
    const auto all = [size](std::uint8_t value) { return [=](int /*row*/) { return Bytes(size, value); }; };
    const auto varied = [size](std::uint8_t inverse) {
        return [=](int row) {
            Bytes bytes = test_pattern(size, static_cast<unsigned>(row));
            std::ranges::transform(bytes, bytes.begin(),
                                   [=](std::uint8_t byte) { return low_byte(byte ^ inverse); });
            return bytes;
        };
    };
    set_window(link, full_window(link.chip()));
    March test(link);
    test.element(all(0x00));
    for (const bool downward : {false, true}) {
        test.element(all(0xFF), downward);
        test.element(all(0x00), downward);
    }
    // Between them, these make every two bits of a byte differ.
    for (const std::uint8_t pattern : Bytes{0x55, 0x33, 0x0F}) {
        test.element(all(pattern));
    }
    test.element(varied(0x00));
    test.element(varied(0xFF));
    test.element(nullptr);
    return test.faults();
}

}  // namespace epd
