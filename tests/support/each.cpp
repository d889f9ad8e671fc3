#include "tests/support/each.hpp"

#include <string>

#include "tests/support/catch.hpp"

namespace epd::test {

std::size_t each_index(std::size_t count, std::source_location where) {
    namespace generators = Catch::Generators;
    // Catch tells generators apart by name and line, and one line may have two.
    const std::string name = "column " + std::to_string(where.column());
    return generators::generate(name, {where.file_name(), where.line()}, [count] {
        return generators::makeGenerators(generators::range(std::size_t{0}, count));
    });
}

}  // namespace epd::test
