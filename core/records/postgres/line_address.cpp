#include "core/records/postgres/line_address.hpp"

#include <memory>
#include <sstream>

#include "core/base/error.hpp"
#include "core/base/passwords.hpp"
#include "core/records/postgres/libpq.hpp"
#include "core/text/escapes.hpp"

namespace epd {
namespace {

Error malformed() {
    return invalid("the address of the line database is malformed (not shown, as it may hold a password)",
                   "write postgresql://USER@HOST/DATABASE and keep the password in ~/.pgpass; within a URL, "
                   "write @ / and % as %40 %2F and %25");
}

}  // namespace

LineAddress::LineAddress(std::string url) : url_(std::move(url)) {
    const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> options(
        libpq().PQconninfoParse(url_.c_str(), nullptr), libpq().PQconninfoFree);
    if (!options || url_.find_first_not_of(" \t") == std::string::npos) {
        throw malformed();
    }
    const bool is_url = url_.starts_with("postgresql://") || url_.starts_with("postgres://");
    for (const PQconninfoOption* option = options.get(); option->keyword != nullptr; ++option) {
        const std::string_view keyword = option->keyword;
        const std::string_view value = option->val != nullptr ? option->val : "";
        if (keyword.ends_with("password") && !value.empty()) {
            remember_password(value);
        }
        // A bare @ or / in a password spills the rest of it into these, which libpq quotes in its errors.
        const bool spilled =
            (is_url && (keyword == "host" || keyword == "dbname") &&
             value.find('@') != std::string_view::npos) ||
            (keyword == "port" && value.find_first_not_of("0123456789,") != std::string_view::npos);
        if (spilled) {
            throw malformed();
        }
    }
}

std::string LineAddress::censor(std::string_view message) {
    std::string first_line;
    std::getline(std::istringstream(mask_passwords(message)), first_line);
    return printable(first_line);
}

}  // namespace epd
