#include "core/records/postgres/libpq.hpp"

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/system/library.hpp"

namespace epd {
namespace {

void* libpq_symbol(const char* name) {
    try {
        static const Library library("libpq.so.5");
        return library.symbol(name);
    } catch (const std::runtime_error& error) {
        throw Error(Outcome::station_error, Cause::line_db,
                    fmt::format("the line database needs libpq, which cannot be loaded: {}", error.what()),
                    "install it; on Debian the package is libpq5");
    }
}

}  // namespace

Libpq::Symbol::Symbol(const char* name) : address(libpq_symbol(name)) {}

const Libpq& libpq() {
    static const Libpq functions;
    return functions;
}

}  // namespace epd
