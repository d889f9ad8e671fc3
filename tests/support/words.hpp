#pragma once

#include <filesystem>
#include <initializer_list>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace epd::test {

/// A list of strings, such as a command line. It takes its elements as views and copies them in one place.
/// A plain vector would have the compiler build each of the tests' thousands of words where it is written.
class Words : public std::vector<std::string> {
public:
    struct Word {
        Word(const char* word);
        Word(const std::string& word);
        Word(const std::filesystem::path& word);

        std::string_view text;
    };

    Words() = default;
    Words(std::initializer_list<Word> words);
    Words(std::vector<std::string> words) : vector(std::move(words)) {}
    Words(std::size_t count, const std::string& word) : vector(count, word) {}
    template <std::input_iterator Iterator>
    Words(Iterator first, Iterator last) : vector(first, last) {}
};

[[nodiscard]] Words operator+(Words first, const Words& second);

}  // namespace epd::test
