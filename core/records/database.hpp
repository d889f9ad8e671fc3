#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/base/interface.hpp"

namespace epd {

/// What stands for $1, $2 and so on in a statement. Values never become part of the SQL itself.
struct Parameter {
    Parameter(std::nullopt_t /*null*/) {}
    Parameter(std::integral auto number) : value(static_cast<std::int64_t>(number)) {}
    Parameter(double number) : value(number) {}
    Parameter(std::string text) : value(std::move(text)) {}
    Parameter(std::string_view text) : value(std::string(text)) {}
    Parameter(const char* text) : value(std::string(text)) {}
    Parameter(Bytes bytes) : value(std::move(bytes)) {}
    template <typename Type>
    Parameter(const std::optional<Type>& maybe) : Parameter(maybe ? Parameter(*maybe) : std::nullopt) {}

    std::variant<std::monostate, std::int64_t, double, std::string, Bytes> value;
};
using Parameters = std::vector<Parameter>;

/// One row of a result, read from left to right: each call takes the next column.
class Row {
public:
    using Cell = std::optional<std::string_view>;

    explicit Row(std::span<const Cell> cells) : cells_(cells) {}

    [[nodiscard]] Cell cell();
    /// Null reads as empty, 0 or false.
    [[nodiscard]] std::string text() { return std::string(cell().value_or("")); }
    [[nodiscard]] std::int64_t integer() { return optional_integer().value_or(0); }
    [[nodiscard]] bool flag();
    [[nodiscard]] Bytes bytes();
    [[nodiscard]] std::optional<std::int64_t> optional_integer();
    [[nodiscard]] std::optional<double> optional_number();
    /// The remaining columns, to be written to another database as they are.
    [[nodiscard]] Parameters rest();

private:
    std::span<const Cell> cells_;
};

/// What SQLite and PostgreSQL have in common, so that one report reads either. Not thread-safe.
class Database : public Interface {
public:
    using Visitor = std::function<void(Row&)>;

    /// Runs one statement. The visitor may run others, but not the same one.
    virtual void each(const std::string& sql, const Parameters& parameters, const Visitor& visit) = 0;
    /// `each` in bounded memory, for a result of any size. Only within a transaction.
    virtual void stream(const std::string& sql, const Parameters& parameters, const Visitor& visit) {
        each(sql, parameters, visit);
    }
    virtual void roll_back() noexcept = 0;

    void run(const std::string& sql, const Parameters& parameters = {});
    /// The first column of the last row; nothing if there is no row or it is null.
    [[nodiscard]] std::optional<std::int64_t> integer(const std::string& sql,
                                                      const Parameters& parameters = {});
    [[nodiscard]] std::optional<std::string> text(const std::string& sql, const Parameters& parameters = {});
    [[nodiscard]] std::vector<Parameters> rows(const std::string& sql, const Parameters& parameters = {});
};

/// Rolled back unless committed.
class Transaction {
public:
    Transaction(Database& database, const std::string& begin);
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction();

    void commit();

private:
    Database& database_;
    bool committed_ = false;
};

}  // namespace epd
