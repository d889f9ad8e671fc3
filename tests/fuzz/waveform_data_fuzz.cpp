// Telling the forms apart, and Intel HEX, S-records, dumps and CSV.

#include <algorithm>
#include <cstdlib>

#include "core/waveform/forms/forms.hpp"
#include "core/waveform/forms/hex_file.hpp"
#include "core/waveform/lengths.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace epd::forms;

    const epd::ByteView input(data, size);
    try {
        const auto text = as_text(size % 2 == 0 ? "fuzz" : "fuzz.csv", input);
        if (text && !looks_like_bank(*text)) {
            static_cast<void>(read_text_form(*text, "", epd::lengths_for(nullptr)));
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
