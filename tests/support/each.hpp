#pragma once

// Runs a test once for each of several values. Catch's GENERATE does the same, but it builds a family of
// templates for every type of value, and that took a quarter of the time to compile the tests.

#include <cstddef>
#include <initializer_list>
#include <source_location>

namespace epd::test {

/// Runs the rest of the test with 0, then with 1, and so on below `count`.
[[nodiscard]] std::size_t each_index(std::size_t count,
                                     std::source_location where = std::source_location::current());

/// Runs the rest of the test with each value. The whole list is evaluated anew for every run.
template <typename Value>
[[nodiscard]] Value each_of(std::initializer_list<Value> values,
                            std::source_location where = std::source_location::current()) {
    return values.begin()[each_index(values.size(), where)];
}

template <typename... Columns>
struct TableRow;

template <typename A, typename B>
struct TableRow<A, B> {
    A a;
    B b;
};

template <typename A, typename B, typename C>
struct TableRow<A, B, C> {
    A a;
    B b;
    C c;
};

template <typename A, typename B, typename C, typename D>
struct TableRow<A, B, C, D> {
    A a;
    B b;
    C c;
    D d;
};

template <typename A, typename B, typename C, typename D, typename E>
struct TableRow<A, B, C, D, E> {
    A a;
    B b;
    C c;
    D d;
    E e;
};

/// The same for the rows of a table: `const auto [chip, size] = each_row<std::string, int>({...})`.
template <typename... Columns>
[[nodiscard]] TableRow<Columns...> each_row(std::initializer_list<TableRow<Columns...>> rows,
                                            std::source_location where = std::source_location::current()) {
    return each_of(rows, where);
}

}  // namespace epd::test
