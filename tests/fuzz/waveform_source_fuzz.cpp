// Arrays in C, Go, Rust and Python: each input is read as all four.

#include <cstdlib>

#include "core/text/files.hpp"
#include "core/waveform/formats/arrays.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace epd::formats;

    const TextFile file{"fuzz", epd::decode_text({data, size})};
    for (const Language language : {Language::c, Language::go, Language::rust, Language::python}) {
        try {
            const Source source(file, language);
            if (short_values(source).size() > size ||
                read_array(source, size % 4 == 0 ? "lut" : "").bytes.size() > max_values) {
                std::abort();
            }
        } catch (const epd::Error&) {
            // A refusal is a right answer.
        }
    }
    return 0;
}
