#include "cli/terminal/terminal.hpp"

#include <array>
#include <atomic>
#include <cctype>
#include <cerrno>
#include <cstdlib>

#include <fmt/core.h>

#include "core/system/console.hpp"
#include "core/system/writing.hpp"
#include "core/text/escapes.hpp"

namespace epd::cli {
namespace {

/// An errno value for each stream, or 0.
std::array<std::atomic<int>, 3> print_failures{};

int descriptor(Stream stream) {
    return static_cast<int>(stream);
}

std::string_view environment(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? "" : value;
}

}  // namespace

bool is_screen(Stream stream) {
    return is_terminal_device(descriptor(stream)) && environment("TERM") != "dumb";
}

std::size_t screen_lines(Stream stream) {
    return terminal_rows(descriptor(stream)).value_or(24);
}

void print(Stream stream, std::string_view text) {
    std::atomic<int>& failure = print_failures.at(static_cast<std::size_t>(stream));
    // A reader that has been given up is not waited for again, until it shows that it is back.
    if (failure == ECANCELED) {
        const std::ptrdiff_t written = write_without_waiting(descriptor(stream), text);
        text.remove_prefix(written < 0 ? text.size() : static_cast<std::size_t>(written));
    }
    if (const int number = write_whole(descriptor(stream), text); number != 0 && number != EPIPE) {
        failure = number;
    }
}

std::error_code print_failure(Stream stream) {
    return {print_failures.at(static_cast<std::size_t>(stream)), std::generic_category()};
}

std::string paint(Stream stream, Style style, std::string_view text) {
    if (!is_screen(stream) || !environment("NO_COLOR").empty()) {
        return std::string(text);
    }
    constexpr std::array codes{"1;30;102", "1;97;101", "1;33", "1;31"};
    return fmt::format("\033[{}m{}\033[0m", codes.at(static_cast<std::size_t>(style)), text);
}

std::string verdict(Stream stream, Outcome outcome) {
    std::string word(to_string(outcome));
    for (char& letter : word) {
        letter = static_cast<char>(std::toupper(letter));
    }
    return paint(stream, outcome == Outcome::pass ? Style::good : Style::bad, word);
}

std::string describe(const Error& error) {
    std::string text =
        fmt::format("{} {}\n", paint(Stream::err, Style::error, "error:"), printable(error.what()));
    if (!error.hint().empty()) {
        text += fmt::format(" hint: {}\n", printable(error.hint()));
    }
    return text;
}

}  // namespace epd::cli
