#include "core/system/charset.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include <fmt/core.h>
#include <iconv.h>

#include "core/base/error.hpp"

namespace epd {

Converted convert_text(std::string_view input, const Charset& from, const Charset& to,
                       std::string_view replacement) {
    iconv_t opened = iconv_open(to.name, from.name);
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        throw invalid(fmt::format("this system cannot read {} text", from.name), "save the file as UTF-8");
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

    Converted result;
    char* in = const_cast<char*>(input.data());  // iconv does not write through it
    std::size_t in_left = input.size();
    std::array<char, 4096> block{};
    while (in_left > 0) {
        char* out = block.data();
        std::size_t out_left = block.size();
        const bool stuck = iconv(opened, &in, &in_left, &out, &out_left) == SIZE_MAX && errno != E2BIG;
        result.text.append(block.data(), out);
        if (stuck) {
            const std::size_t skipped = std::min(from.step, in_left);
            in += skipped;
            in_left -= skipped;
            result.text += replacement;
            ++result.replaced;
        }
    }
    return result;
}

}  // namespace epd
