#include <sstream>

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "core/waveform/formats/hex_file.hpp"
#include "core/waveform/image.hpp"
#include "core/waveform/manifest.hpp"
#include "core/waveform/voltages.hpp"
#include "tests/core/waveform/support.hpp"

namespace epd::test {
namespace {

/// Seeded, so that a failure is the same on every machine.
template <typename Property>
void check_property(Property property) {
    rc::detail::TestParams parameters;
    parameters.seed = 1680;
    rc::detail::TestListenerAdapter silent;
    const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters, silent);
    std::ostringstream report;
    rc::detail::printResultMessage(result, report);
    INFO(report.str());
    CHECK(result.template is<rc::detail::SuccessResult>());
}

int any_between(int lowest, int highest) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(lowest, highest + 1));
}

const Chip& any_pixel_chip() {
    return all_chips()[static_cast<std::size_t>(any_between(0, 3))];
}

/// Stretches of any bytes on a blank image, so that blank sets and odd ranges come up too.
Bytes any_image(const Chip& chip) {
    Bytes image(chip.waveform.image_size());
    const int size = static_cast<int>(image.size());
    for (int stretches = any_between(0, 6); stretches > 0; --stretches) {
        int at =
            any_between(stretches % 2 == 0 ? 0 : static_cast<int>(chip.waveform.ranges_offset()), size - 1);
        for (int left = any_between(1, 40); left > 0 && at < size; --left) {
            image.at(static_cast<std::size_t>(at++)) = low_byte(any_between(0, 255));
        }
    }
    return image;
}

}  // namespace

TEST_CASE("any range decodes as it was encoded") {
    check_property([] {
        const TemperatureRange range{{any_between(-2048, 2047)}, {any_between(-2048, 2047)}};
        RC_ASSERT(decode_ranges(chip_named("ssd1680"), encode_range(chip_named("ssd1680"), range)).at(0) ==
                  range);
    });
}

TEST_CASE("any voltage in a table encodes to a code that gives it back and leaves its neighbours") {
    check_property([] {
        for (const Rail& rail : rails_of(any_pixel_chip())) {
            const std::uint8_t code = low_byte(any_between(0, rail.highest_code()));
            Bytes parameters(3, 0xFF);
            rail.store(code, parameters);
            RC_ASSERT(rail.code_in(parameters) == code);
            RC_ASSERT((parameters[rail.byte] | rail.mask) == 0xFF);
            if (const auto volts = rail.volts(code)) {
                RC_ASSERT(rail.volts(rail.code(*volts))->value == volts->value);
            }
        }
    });
}

TEST_CASE("any image comes back the same from a manifest and from Intel HEX and from binary") {
    check_property([] {
        const Chip& chip = any_pixel_chip();
        const Bytes image = any_image(chip);
        RC_ASSERT(load_text(chip.name, "a.toml", to_manifest(chip, {Waveform::Kind::image, image})).bytes ==
                  image);
        RC_ASSERT(load_text(chip.name, "a.hex", formats::to_intel_hex(image)).bytes == image);
        RC_ASSERT(load_text(chip.name, "a.bin", std::string(image.begin(), image.end())).bytes == image);
    });
}

TEST_CASE("the coverage of any image agrees with the chip's search") {
    check_property([] {
        const Chip& chip = any_pixel_chip();
        const Bytes image = any_image(chip);
        Temperature reached = Temperature::lowest();
        for (const CoverageSpan& span : coverage_of(chip, image)) {
            RC_ASSERT(span.range.above == reached);
            reached = span.range.up_to;
            const Temperature inside{any_between(span.range.above.sixteenths + 1, reached.sixteenths)};
            RC_ASSERT(select_set(chip, ranges_of(chip, image), inside) == span.set);
        }
        RC_ASSERT(reached == Temperature::highest());
    });
}

}  // namespace epd::test
