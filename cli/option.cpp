#include "cli/option.hpp"

#include <fmt/core.h>

namespace epd::cli {

Option::Option(OptionSet& set, const OptionSpec& spec, JobForm form) : spec_(spec), form_(form) {
    set.options_.insert(set.options_.begin() + set.next_, this);
    ++set.next_;
}

std::optional<std::string> Option::text() const {
    return parsed([](const std::string& typed) { return typed; });
}

std::vector<OptionSpec> OptionSet::specs() const {
    std::vector<OptionSpec> all;
    all.reserve(options_.size());
    for (const Option* option : options_) {
        all.push_back(option->spec());
    }
    return all;
}

void OptionSet::withdraw(const Option& option) {
    next_ -= static_cast<std::ptrdiff_t>(std::erase(options_, &option));
}

std::optional<Path> Option::path() const {
    return parsed([&](const std::string& typed) {
        if (typed.empty()) {
            throw invalid("the file name is empty", "name a file");
        }
        return source().folder / typed;
    });
}

std::vector<std::string> WordsOption::get() const {
    return given() ? source().words : std::vector<std::string>{};
}

IntegerOption::IntegerOption(OptionSet& set, const OptionSpec& spec, int min, int max)
    : ValueOption(set, spec, [min, max](const std::string& typed) {
          return static_cast<int>(parse_integer(typed, min, max));
      }) {}

void allow_one_of(OptionList options) {
    const Option* first = nullptr;
    for (const Option* option : options) {
        if (!option->given()) {
            continue;
        }
        if (first != nullptr) {
            throw invalid(
                fmt::format("'{}' and '{}' cannot go together", first->spec().name, option->spec().name),
                "give one of them")
                .at(option->place());
        }
        first = option;
    }
}

}  // namespace epd::cli
