#include "core/records/libpq.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include "core/error.hpp"

namespace epd {
namespace {

void* loaded(void* result) {
    if (result == nullptr) {
        throw Error(Outcome::station_error, "line-db",
                    fmt::format("the line database needs libpq, which cannot be loaded: {}", ::dlerror()),
                    "install it; on Debian the package is libpq5");
    }
    return result;
}

void* libpq_handle() {
    static void* const handle = loaded(::dlopen("libpq.so.5", RTLD_NOW));
    return handle;
}

}  // namespace

Libpq::Symbol::Symbol(const char* name) : address(loaded(::dlsym(libpq_handle(), name))) {}

const Libpq& libpq() {
    static const Libpq functions;
    return functions;
}

}  // namespace epd
