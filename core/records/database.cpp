#include "core/records/database.hpp"

#include <charconv>
#include <stdexcept>

namespace epd {
namespace {

template <typename Number>
std::optional<Number> number_in(Row::Cell cell) {
    Number number{};
    if (!cell || std::from_chars(cell->data(), cell->data() + cell->size(), number).ec != std::errc{}) {
        return std::nullopt;
    }
    return number;
}

}  // namespace

Row::Cell Row::cell() {
    if (cells_.empty()) {
        throw std::logic_error("read past the last column");
    }
    const Cell first = cells_.front();
    cells_ = cells_.subspan(1);
    return first;
}

Bytes Row::bytes() {
    const std::string_view value = cell().value_or("");
    const auto* first = reinterpret_cast<const std::uint8_t*>(value.data());
    return {first, first + value.size()};
}

bool Row::flag() {
    const Cell value = cell();
    return value == "1" || value == "t";
}

std::optional<std::int64_t> Row::optional_integer() {
    return number_in<std::int64_t>(cell());
}

std::optional<double> Row::optional_number() {
    return number_in<double>(cell());
}

Parameters Row::rest() {
    Parameters values(cells_.begin(), cells_.end());
    cells_ = {};
    return values;
}

void Database::run(const std::string& sql, const Parameters& parameters) {
    each(sql, parameters, [](Row&) {});
}

std::optional<std::int64_t> Database::integer(const std::string& sql, const Parameters& parameters) {
    return number_in<std::int64_t>(text(sql, parameters));
}

std::optional<std::string> Database::text(const std::string& sql, const Parameters& parameters) {
    std::optional<std::string> value;
    each(sql, parameters, [&](Row& row) { value = row.cell(); });
    return value;
}

std::vector<Parameters> Database::rows(const std::string& sql, const Parameters& parameters) {
    std::vector<Parameters> all;
    each(sql, parameters, [&](Row& row) { all.push_back(row.rest()); });
    return all;
}

Transaction::Transaction(Database& database, const std::string& begin) : database_(database) {
    database_.run(begin);
}

Transaction::~Transaction() {
    if (!committed_) {
        database_.roll_back();
    }
}

void Transaction::commit() {
    database_.run("COMMIT");
    committed_ = true;
}

}  // namespace epd
