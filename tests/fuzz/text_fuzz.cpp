// Text decoding, typed values, and the screen in front of toml++.

#include <cstdlib>

#include "core/text/toml.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

void require(bool holds) {
    if (!holds) {
        std::abort();
    }
}

/// Refusing the input is fine. Any other exception ends the run.
template <typename Action>
void attempt(Action action) {
    try {
        static_cast<void>(action());
    } catch (const Error& error) {
        require(error.outcome() == Outcome::invalid && !error.hint().empty());
    }
}

/// What is accepted must read back the same from the way that the program prints it.
void read_values(std::string_view text) {
    attempt([&] {
        const Millivolts volts = parse_volts(text);
        require(parse_volts(to_string(volts)) == volts);
    });
    attempt([&] {
        const Temperature temperature = parse_celsius(text);
        require(parse_celsius(to_string(temperature)) == temperature);
    });
    attempt([&] {
        const Bytes bytes = parse_hex(text);
        require(parse_hex(to_hex(bytes, ":")) == bytes);
    });
    attempt([&] { require(std::abs(parse_integer(text, -9, 9)) <= 9); });
}

void read_table(const TomlTable& table, std::size_t depth) {
    require(depth <= max_nesting);
    for (const std::string& key : table.keys()) {
        attempt([&] { read_values(*table.scalar(key)); });
        attempt([&] { return table.list(key); });
        attempt([&] { read_table(*table.table(key), depth + 1); });
        attempt([&] {
            for (const TomlTable& child : table.tables(key)) {
                read_table(child, depth + 1);
            }
        });
    }
}

}  // namespace
}  // namespace epd

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace epd;
    const std::string text = decode_text({data, size});
    require(text.find('\r') == std::string::npos);
    if (text.find('\0') == std::string::npos) {
        require(decode_text(Bytes(text.begin(), text.end())) == text);
    }
    read_values(text);
    attempt([&] { read_table(TomlTable::parse("format = 1\n" + text, "fuzz.toml"), 0); });
    return 0;
}
