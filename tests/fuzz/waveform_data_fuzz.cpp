// Telling the forms apart, and Intel HEX, S-records, dumps, CSV, devicetrees and sequences of commands.

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/waveform/formats/formats.hpp"
#include "core/waveform/formats/hex_file.hpp"
#include "core/waveform/framing.hpp"
#include "core/waveform/lengths.hpp"
#include "core/waveform/register_arrays.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace epd::formats;

    const epd::ByteView input(data, size);
    try {
        constexpr std::array names{"fuzz", "fuzz.csv", "fuzz.overlay"};
        if (const WaveformFile file(names.at(size % names.size()), epd::to_bytes(input)); !file.is_bank()) {
            Reading reading = file.read("", epd::lengths_for(epd::waveform_chips()));
            const epd::Chip& chip = *epd::chips_fitting(reading.bytes, epd::waveform_chips()).front();
            epd::unframe(chip, reading);
            static_cast<void>(epd::registers_for_set(chip, reading));
        }
    } catch (const epd::Error&) {
        // A refusal is a right answer.
    }

    // Random records hardly ever have a right checksum, so make some that do.
    const epd::ByteView payload = input.first(size % 64);
    if (!payload.empty() &&
        !std::ranges::equal(read_hex_file({"fuzz", to_intel_hex(payload)}, {}).bytes, payload)) {
        std::abort();
    }
    return 0;
}
