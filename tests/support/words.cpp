#include "tests/support/words.hpp"

namespace epd::test {

Words::Word::Word(const char* word) : text(word) {}

Words::Word::Word(const std::string& word) : text(word) {}

Words::Word::Word(const std::filesystem::path& word) : text(word.native()) {}

Words::Words(std::initializer_list<Word> words) {
    for (const Word& word : words) {
        emplace_back(word.text);
    }
}

Words operator+(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

}  // namespace epd::test
